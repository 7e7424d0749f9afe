#!/usr/bin/env bash
# Small files that unpack to absurd tables are refused by the name of a limit, in bounded memory.
set -u
tool=$1
# shellcheck source=scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../scripts/checks.sh"
enter_scratch_folder

# repeated CHARACTER MEGABYTES: that much of it, as gzip files of 10 MB joined end to end.
repeated() {
  head -c 10000000 /dev/zero | tr '\0' "$1" | gzip -c >part.gz
  yes part.gz | head -n $(($2 / 10)) | xargs cat
}

# refuses FILE MEGABYTES_OF_MEMORY MESSAGE
refuses() {
  local said
  said=$(ulimit -v $(($2 * 1000)) && "$tool" "$1" 2>&1)
  expect "$1 is refused" "4 1" "$? $(grep -c -F "$3" <<<"$said")"
}

repeated a 300 >long_line.gz
refuses long_line.gz 400 "line 1: the line is longer than the limit of 256 MiB"
repeated a 10 >long_header.gz
refuses long_header.gz 200 "a header's limit of 1 MiB"
{ echo x,y,r | gzip -c && repeated , 1000; } >commas.gz
refuses commas.gz 1100 "line 2: the line is longer than the limit of 256 MiB"
{ echo x,y,r | gzip -c && repeated , 100; } >cells.gz
refuses cells.gz 200 "line 2: the row has more cells than the limit of 65,536"
repeated '\n' 20000 >line_ends.gz
refuses line_ends.gz 200 "unpacks to over the limit of 1 GiB and 200 times its size"
{ echo x,y,r | gzip -c && repeated '\n' 100; } >blank.gz
refuses blank.gz 200 "line 2: more blank lines follow than the limit of 4,000,000"

{ echo x,y,r && yes "0,0,1$(printf '%9000s' '')" | head -n 3000; } | gzip -c >padded.gz
expect "a real table may pack as well" $((3000 * 2999 / 2)) "$("$tool" padded.gz --count)"
finish_checks
