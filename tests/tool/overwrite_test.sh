#!/usr/bin/env bash
# No command line makes the tool write over what it reads.
# shellcheck disable=SC2094  # reading and writing one file is the point
set -u
tool=$1
# shellcheck source=scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../scripts/checks.sh"
enter_scratch_folder
exec </dev/null

table=$'x,y,r\n0,0,1\n1,0,1'
echo "$table" >other.csv
mkdir folder
ln -s . here
ln -s data.csv soft

restore() {
  rm -f data.csv hard
  echo "$table" >data.csv
  ln data.csv hard
}

# was_refused CLAIM STATUS
was_refused() {
  expect "$1" "2 $table $table" "$2 $(<data.csv) $(<hard)"
  restore
}

refuses() {
  "$tool" "$@" >/dev/null 2>&1
  was_refused "find_pairs $*" $?
}

restore
for name in data.csv ./data.csv "$PWD/data.csv" folder/../data.csv absent/../data.csv \
  absent/../soft here/here/data.csv soft hard; do
  refuses data.csv --svg "$name"
  refuses soft --svg="$name"
  refuses other.csv --against data.csv --svg "$name"
  refuses - --svg "$name" <data.csv
  refuses other.csv --against - --svg "$name" <data.csv
  refuses /dev/stdin --svg "$name" <data.csv
  refuses --svg "$name"
done
refuses - --svg /dev/stdin <data.csv
refuses other.csv --svg data.csv <data.csv

"$tool" data.csv >>hard 2>/dev/null
was_refused "standard output appends to the input" $?
"$tool" - <data.csv 1<>data.csv 2>/dev/null
was_refused "standard output is standard input" $?
"$tool" other.csv --against data.csv --explain >/dev/null 2>>soft
was_refused "standard error appends to the input" $?

"$tool" data.csv --svg both >both 2>/dev/null
expect "the picture and the list in one file" "2 " "$? $(<both)"
"$tool" data.csv --svg /dev/stdout >both 2>/dev/null
expect "the same by the name of the stream" "2 " "$? $(<both)"
"$tool" data.csv --svg both >/dev/null 2>both
expect "the picture and the messages in one file" 2 $?
"$tool" data.csv --count >both 2>&1
expect "the list and the messages may share a file" "0 1" "$? $(<both)"
"$tool" data.csv --svg /dev/null >/dev/null
expect "and all may share a device" 0 $?
cp data.csv copy.csv
"$tool" data.csv --svg copy.csv >/dev/null
expect "a copy is another file" "0 </svg>" "$? $(tail -n 1 copy.csv)"

# A picture is put in place once the answer is out. An index is saved before it.
echo old | tee picture >index
"$tool" data.csv --svg picture --save index >/dev/full 2>/dev/null
expect "a failed answer leaves the old picture" "3 old" "$? $(<picture)"
expect "and a whole new index" 1 "$("$tool" index --count)"
{ echo x,y,r && yes 0,0,1 | head -n 999; } >pile.csv
"$tool" pile.csv --svg picture | head -n 1 >/dev/null
expect "a closed pipe does not lose the picture" "141 </svg>" "${PIPESTATUS[0]} $(tail -n 1 picture)"

"$tool" data.csv --against - --save index <other.csv >/dev/null
expect "the same data piped in again" 4 "$("$tool" index --against - --count <other.csv 2>&1)"
expect "other data piped in" 1 "$(status_of "$tool" index --against - <pile.csv 2>/dev/null)"

# Each option gets a next argument that would suit it.
for pair in svg:data.csv against:data.csv window:0,0,1,1 clearance:1 kind:disks decimal:point \
  encoding:utf-8 memory-limit:1G; do
  option=--${pair%%:*} value=${pair#*:}
  refuses "$option=" "$value"
  refuses other.csv "$option=" "$value"
  refuses other.csv "$option" ""
  refuses other.csv "$option" --count
done
for flag in --count --no-touching --explain; do refuses "$flag=" data.csv; done
cp data.csv ./--svg=
expect "a file may have such a name" 1 "$("$tool" --count -- --svg=)"
finish_checks
