#!/usr/bin/env bash
# Times find_pairs on the chip in DIR: one window from a saved index, against one from the text. With
# --against, it also times all pairs of the text, against another build of the tool.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../scripts/common.sh"

[[ ($# == 2 || ($# == 4 && $3 == --against)) && $1 == --data ]] ||
  fail "usage: benchmarks/run tool --data DIR [--against PROGRAM]"
other=${4:+$(realpath -- "$4")}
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
  [[ -n $other ]] || continue
  timed list "$tool" chip.csv
  timed other_list "$other" chip.csv
  timed count "$tool" chip.csv --count
  timed other_count "$other" chip.csv --count
done

# row TITLE NAME [SLOWER]
row() { awk -v title="$1" -v a="${best[${3:-text}]}" -v b="${best[$2]}" 'BEGIN { printf "| %s | %.1f |\n", title, a / b }'; }

printf '| the index comes from | times faster than from the CSV file |\n| --- | --- |\n'
row "a saved file" saved
row "a saved file, with \`--trust\`" trusted
[[ -n $other ]] || exit 0
printf '\n| all pairs | times faster than the other build |\n| --- | --- |\n'
row listed list other_list
row counted count other_count
