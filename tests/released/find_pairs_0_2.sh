#!/usr/bin/env bash
# Opens a file that find_pairs 0.2.0 saved with `--group net --clearance 0.5`, from this table:
#
#   name,x,y,r,net
#   a,0,0,1,1
#   b,2.5,0,1,2
#   c,4,0,1,2
#   d,4,2.25,1,
set -euo pipefail

tool=$1
file=$(dirname -- "${BASH_SOURCE[0]}")/files_0_2/find_pairs.pairscope

# same EXPECTED ARGUMENT...
same() { diff <(printf '%s\n' "$1") <("$tool" "$file" "${@:2}" | LC_ALL=C sort); }

same '0,1,"a","b"
2,3,"c","d"
first,second,first_name,second_name'
same 1 --count --window 1.25,0,1.25,0 --clearance 0.50 --group net
same 0 --count --window 1.251,0,2,0
same '2,3,"c","d",0.25,4,1.125
first,second,first_name,second_name,distance,x,y' --gaps --window 3,1,5,2
