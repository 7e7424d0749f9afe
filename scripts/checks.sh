# shellcheck shell=bash
# For tests that are shell scripts.

passed=0
failed=0

# Makes an empty folder outside the checkout, enters it, and removes it at the end.
enter_scratch_folder() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cd "$scratch" || exit
}

# expect CLAIM WANTED GOT
expect() {
  if [[ $2 == "$3" ]]; then
    passed=$((passed + 1))
    echo "ok: $1"
  else
    failed=$((failed + 1))
    printf 'FAILED: %s\n  wanted: %s\n  got:    %s\n' "$1" "$2" "$3"
  fi
}

# status_of COMMAND...: prints its exit status, and sends its output to standard error.
status_of() {
  if "$@" >&2; then echo 0; else echo $?; fi
}

finish_checks() {
  echo "$passed passed, $failed failed"
  ((failed == 0))
}
