#!/usr/bin/env bash
# What only a whole process shows: pipes, a full disk, a limit on file size.
set -u
tool=$1
# shellcheck source=scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../scripts/checks.sh"
enter_scratch_folder

{
  echo xmin,ymin,xmax,ymax
  yes 0,0,1,1 | head -n 1000
} >pile.csv

expect "standard input" 499500 "$("$tool" - --count <pile.csv)"
expect "gzip on a pipe" 1000000 "$(gzip -c pile.csv | "$tool" pile.csv --against - --count)"
expect "an error names standard input" "find_pairs: standard input, line 1: the file is empty" \
  "$("$tool" - 2>&1 </dev/null)"

"$tool" pile.csv --svg whole.svg 2>log | head -n 1 >/dev/null
expect "a closed pipe's exit code" 141 "${PIPESTATUS[0]}"
expect "a closed pipe is quiet" "" "$(<log)"
expect "a closed pipe leaves a whole picture" "</svg>" "$(tail -n 1 whole.svg)"
expect "a picture into a pipe" "</svg> 499500" \
  "$("$tool" pile.csv --count --svg /dev/stdout | tail -n 2 | xargs)"

if [[ -w /dev/full ]]; then
  "$tool" pile.csv --count >/dev/full 2>log
  expect "a full disk's exit code" 3 $?
  expect "a full disk is reported" 1 "$(grep -c 'cannot write standard output' log)"
fi

mkdir pictures
echo old >pictures/cut.svg
expect "a picture that cannot be finished fails" 3 \
  "$(ulimit -f 1 && status_of "$tool" pile.csv --count --svg pictures/cut.svg 2>/dev/null)"
expect "and leaves only the old one" "cut.svg old" "$(ls -A pictures) $(<pictures/cut.svg)"
finish_checks
