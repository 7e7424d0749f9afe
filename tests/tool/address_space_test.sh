#!/usr/bin/env bash
# memory_limit keeps a build within `ulimit -v`.
set -u
tool=$1
# shellcheck source=scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../scripts/checks.sh"
enter_scratch_folder

# Each of 400,000 rectangles meets the next 22. A cache of all those pairs would not fit.
seq 0 399999 | awk 'BEGIN { print "xmin,ymin,xmax,ymax" } { print $1 ",0," $1 + 22 ",1" }' >chain.csv

# Small stacks and one arena keep the number of cores out of it.
count_within() (
  ulimit -s 1024 -v 260000
  MALLOC_ARENA_MAX=1 "$tool" chain.csv --count --memory-limit "$@" 2>&1
)

indexed=(--window "0,0,500000,1")
expect "a limit above the address space runs out" "find_pairs: out of memory" "$(count_within 8G "${indexed[@]}")"
expect "a limit below it gives every pair" $((400000 * 22 - 22 * 23 / 2)) "$(count_within 150M "${indexed[@]}")"
expect "a limit that is too low is named" 1 "$(count_within 5M "${indexed[@]}" | grep -c 'memory_limit of 5242880')"
expect "with no window, no pair is kept" $((400000 * 22 - 22 * 23 / 2)) "$(count_within 8G)"
finish_checks
