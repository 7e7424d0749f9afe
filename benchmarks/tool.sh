#!/usr/bin/env bash
# Times find_pairs on the chip in DIR: against its first release, and from a saved index against the text.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../scripts/common.sh"

[[ $# == 2 && $1 == --data ]] || fail "usage: benchmarks/run tool --data DIR"
first_release=3056788
work=$root/build/benchmarks/tool
window=200000,370000,210000,380000

require_packages git "${example_packages[@]}"
configure examples
build release find_pairs
tool=$root/build/release/examples/find_pairs/find_pairs
old_tool=$work/release/build/release/examples/find_pairs/find_pairs
if [[ ! -x $old_tool ]]; then
  mkdir -p "$work/release"
  git -C "$root" archive $first_release | tar --extract --directory="$work/release"
  quietly cmake -S "$work/release" --preset examples
  build benchmarks/tool/release/build/release find_pairs
fi

zcat "$2/chip_layers_rects.csv.gz" >"$work/chip.csv"
cd "$work"
[[ $("$tool" chip.csv --save chip.pairscope --count) == $("$old_tool" chip.csv --count) ]] ||
  fail "the two releases count other pairs"
cmp <("$tool" chip.csv --window $window) <("$tool" chip.pairscope --window $window)

# timed NAME COMMAND...: keeps the least of its wall times, in microseconds.
declare -A best
timed() {
  local began=${EPOCHREALTIME/[.,]/}
  "${@:2}" >/dev/null
  local took=$((${EPOCHREALTIME/[.,]/} - began))
  ((${best[$1]:-took + 1} <= took)) || best[$1]=$took
}

for _ in {1..15}; do
  timed old "$old_tool" chip.csv --count
  timed count "$tool" chip.csv --count
  timed text "$tool" chip.csv --window $window
  timed saved "$tool" chip.pairscope --window $window
  timed trusted "$tool" chip.pairscope --window $window --trust
done

# row TITLE TARGET NAME OVER_NAME
row() { awk -v a="${best[$3]}" -v b="${best[$4]}" -v head="| $1 | $2 |" 'BEGIN { printf "%s %.3g |\n", head, a / b }'; }

printf '\n| find_pairs on the chip | target | ratio |\n| --- | --- | --- |\n'
row "text to count / that of release 0.1" "≤ 0.5" count old
row "a window from the text / from a saved index" "≥ 20" text saved
row "the same with --trust" "" text trusted
