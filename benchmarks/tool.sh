#!/usr/bin/env bash
# Times find_pairs on the chip in DIR: one window from a saved index, against one from the text.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../scripts/common.sh"

[[ $# == 2 && $1 == --data ]] || fail "usage: benchmarks/run tool --data DIR"
chip=$2/chip_layers_rects.csv.gz
[[ -f $chip ]] || fail "there is no '$chip'; docs/data.md says how to make it"
work=$root/build/benchmarks/tool
window=200000,370000,210000,380000

require_packages "${example_packages[@]}"
configure examples
build release find_pairs
tool=$root/build/release/examples/find_pairs/find_pairs

mkdir -p "$work"
zcat -- "$chip" >"$work/chip.csv"
cd "$work"
"$tool" chip.csv --save chip.pairscope --count >/dev/null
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
  timed text "$tool" chip.csv --window $window
  timed saved "$tool" chip.pairscope --window $window
  timed trusted "$tool" chip.pairscope --window $window --trust
done

# row TITLE NAME
row() { awk -v title="$1" -v a="${best[text]}" -v b="${best[$2]}" 'BEGIN { printf "| %s | %.0f |\n", title, a / b }'; }

printf '| the index comes from | times faster than from the CSV file |\n| --- | --- |\n'
row "a saved file" saved
row "a saved file, with \`--trust\`" trusted
