#!/usr/bin/env bash
# What find_pairs 0.1 did, and every later release must do. Never edit this file.
#
#   find_pairs_0_1.sh PATH_OF_THE_TOOL
#
# The wording of messages, the version number and the order of pairs are free to change.
set -u
export LC_ALL=C
tool=$(cd -- "$(dirname -- "${1:?give the path of find_pairs}")" && pwd)/$(basename -- "$1")
scratch=$(mktemp -d) || exit
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
exec </dev/null
passed=0
failed=0

# expect CLAIM WANTED GOT
expect() {
  if [[ $2 == "$3" ]]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    printf 'FAILED: %s\n  wanted: %s\n  got:    %s\n' "$1" "$2" "$3"
  fi
}

# The output's first line and then its other lines sorted, between spaces; or else the exit code.
answer() {
  if "$tool" "$@" >out 2>log; then
    { head -n 1 out && tail -n +2 out | sort; } | paste -s -d ' ' -
  else
    echo "exit $?"
  fi
}

# prints WANTED ARGUMENT...
prints() { expect "find_pairs ${*:2}" "$1" "$(answer "${@:2}")"; }

# lists PAIRS ARGUMENT...
lists() { prints "first,second${1:+ $1}" "${@:2}"; }

# fails CODE ARGUMENT...: with a message and no output.
fails() {
  prints "exit $1" "${@:2}"
  expect "only a message from find_pairs ${*:2}" yes "$([[ ! -s out && -s log ]] && echo yes)"
}

# reads WANTED TABLE ARGUMENT...: the table is written with backslash escapes.
reads() {
  printf '%b' "$2" >table
  expect "the table $2 ${*:3}" "$1" "$(answer table "${@:3}")"
}

# holds FILE TEXT
holds() { expect "$1 holds $2" yes "$(grep -q -F -e "$2" "$1" && echo yes)"; }

# Every kind. Object 0 overlaps object 1 and touches object 2.
printf '%s\n' x1,y1,x2,y2 9,0,0,0 1,-1,1,1 9,0,9,5 >segments
printf '%s\n' xmin,ymin,xmax,ymax 0,0,4,4 -1,-1,1,1 4,4,5,5 >rectangles
printf '%s\n' xmin,ymin,zmin,xmax,ymax,zmax 0,0,0,4,4,4 -1,-1,-1,1,1,1 0,0,4,1,1,5 >cubes
printf '%s\n' xmin,ymin,zmin,xmax,ymax,zmax 0,0,0,4,4,4 -1,-1,-1,1,1,1 0,0,4,1,1,50 >boxes
printf '%s\n' x,y,r 0,0,5 -5,0,1 6,8,5 >disks
printf '%s\n' wkt 'POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 7 2, 7 7, 2 7, 2 2))' \
  '"MULTIPOLYGON (((20 0, 21 0, 20 1, 20 0)), ((-1 -1, -1 3, 3 -1, -1 -1)))"' \
  'polygon((7 4,5 3,5 5,7 4))' 'POLYGON EMPTY' 'MULTIPOLYGON EMPTY' >polygons

# every_flag FILE KIND ENGINE WINDOW_AT_THE_TOUCH
every_flag() {
  lists '0,1 0,2' "$1"
  lists '0,1 0,2' "$1" --kind "$2"
  lists 0,1 "$1" --no-touching
  lists 0,2 "$1" --window "$4"
  lists '' "$1" --window "$4" --no-touching
  prints 2 "$1" --count
  prints 7 "$1" --against "$1" --count
  prints 2 "$1" --count --explain
  holds log "engine: $3"
  prints 2 "$1" --count --svg "$1.svg"
  holds "$1.svg" "http://www.w3.org/2000/svg"
  expect "the picture of $1 is whole" '</svg>' "$(tail -n 1 "$1.svg")"
  tail -n +2 "$1" >bare
  lists '0,1 0,2' bare
  lists '0,1 0,2' bare --kind "$2"
}
every_flag segments segments segment_index 9,0,9,0
every_flag rectangles rectangles rectangle_index 4,4,4,4
every_flag cubes boxes fat_box_index 0,0,4,0,0,4
every_flag boxes boxes box_index 0,0,4,0,0,4
every_flag disks disks shape_index 3,4,3,4
every_flag polygons polygons shape_index 7,4,7,4

# The command line.
for flag in --help -h; do
  expect "$flag succeeds" 0 "$("$tool" "$flag" >help; echo $?)"
  for name in window no-touching clearance against count svg kind decimal memory-limit explain \
    version; do
    holds help "--$name"
  done
done
expect --version 1 "$("$tool" --version | grep -c -E '^find_pairs [0-9]+\.[0-9]+\.[0-9]+')"
lists 0,2 rectangles --window 2 2 inf inf
lists 0,2 --window 2 2 inf inf rectangles
lists 0,2 --window=2,2,9,9 rectangles
lists 0,2 --window '2 2 9 9' rectangles
lists 0,2 --window 2, 2, 9, 9 rectangles
lists 0,1 --window -inf -Infinity .5 +1e0 rectangles
lists 0,1 --window -1,-1,1,1 -- rectangles
lists 0,2 boxes --window -inf -inf 2 inf inf 9
prints 7 --count --kind=rectangles --against=rectangles --clearance=0 --decimal=point \
  --memory-limit=1G --svg=joined.svg rectangles
holds joined.svg '</svg>'
for size in 100000000 100000K 500M 16G 1T 0.5gb 100MB; do
  prints 2 rectangles --count --memory-limit "$size"
done
prints 2 rectangles --count --explain
for key in 'instruction set: ' 'objects: 3' 'index bytes: ' 'seeds: ' 'nodes visited: ' \
  'cached pairs: ' 'pairs: 2'; do
  expect "--explain gives $key" 1 "$(grep -c "^$key" log)"
done

# The built-in scene.
answer >built_in
holds built_in 'first,second,first_name,second_name '
holds built_in '1,5,"beam B","main duct"'
prints 1 --count --window 0,0,12,12 --svg built_in.svg
prints 1 --count --window 0,0,12,12 --svg built_in.svg
holds built_in.svg '</svg>'

# Clearance, and two sets.
printf '%s\n' name,xmin,ymin,xmax,ymax a,0,0,2,2 b,1,1,5,3 >ducts
printf '%s\n' xmin,ymin,xmax,ymax 4,0,6,9 5,0,6,1 >beams
prints 'first,second,first_name 1,0,"b" 1,1,"b"' ducts --against beams
prints 'first,second,second_name 0,1,"b"' beams --against ducts --no-touching
prints 3 ducts --against beams --count --clearance 2
prints 2 ducts --against beams --count --clearance 2 --no-touching
reads 1 'x,y,r\n0,0,1\n3,4,1.5\n' --count --clearance 2.5
reads 0 'x,y,r\n0,0,1\n3,4,1.5\n' --count --clearance 2.4999
reads 1 'x1,y1,x2,y2\n0,0,1,0\n3,2,3,5\n' --count --clearance 2
reads 1 'xmin,ymin,zmin,xmax,ymax,zmax\n0,0,0,1,1,1\n3,3,3,4,4,4\n' --count --clearance 2

# Standard input, gzip and encodings.
lists '0,1 0,2' - <rectangles
prints 7 rectangles --against - --count < <(gzip -c rectangles)
gzip -c rectangles >packed.gz
lists '0,1 0,2' packed.gz
{ head -n 2 rectangles | gzip -c && tail -n 2 rectangles | gzip -c; } >joined.gz
lists '0,1 0,2' joined.gz
named=$'first,second,first_name,second_name 0,1,"St\xc3\xbctze","b"'
for mark in '' $'\xef\xbb\xbf'; do
  for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
    printf '%sname,x,y,r\nSt\xc3\xbctze,0,0,1\nb,1,0,1\n' "$mark" |
      iconv -f UTF-8 -t "$encoding" >"$encoding.csv"
    prints "$named" "$encoding.csv"
  done
done

# Layouts of one table.
one='first,second 0,1'
reads "$one" 'x,y,r\r\n0,0,1\r\n2,0,1\r\n9,9,1'
reads "$one" 'x,y,r\r0,0,1\r2,0,1\r9,9,1\r'
reads "$one" 'x;y;r\n0;0;0,5\n2;0;1,5\n9;9;1\n'
reads "$one" 'x\ty\tr\n0\t0\t1\n2\t0\t1\n9\t9\t1\n'
reads "$one" 'x|y|r\n0|0|1\n2|0|1\n9|9|1\n'
reads "$one" '# x y r\n0  0 1\n2 0  1\n9 9 1\n'
reads "$one" '"x","y","r"\n"0","0","0,5"\n"2","0","1,5"\n'
reads "$one" 'x, y, r,\n0, 0, 1,\n2, 0, 1,\n'
reads "$one" 'Site plan\nScale,100\n\nx,y,r\n\n0,0,1\n,,\n"","",""\n2,0,1\n\n'
reads "$one" 'Radius,note,Y,X\n1,"a, ""b""",0,0\n1,caf\xe9,0,2\n'
reads "$one" 'Min_X (mm),min y [mm],Max-X,maxy\n0,0,2,2\n1,1,3,3\n'
reads "$one" 'minx,maxx,miny,maxy,minz,maxz\n0,2,0,2,0,2\n1,3,1,3,1,3\n'
reads "$one" 'x,y,r,group,layer\n0,0,1,a,top\n2,0,1,a,bottom\n'
reads "$one" 'x,y,r,w,h\n0,0,1,0,0\n2,0,1,0,0\n'
reads "$one" 'x,y,width,height,xmin,ymin,xmax,ymax\n0,0,1,1,0,0,2,2\n5,5,1,1,1,1,3,3\n'
reads 'first,second' 'x1,y1,x2,y2,r\n0,0,4,0,9\n0,1,4,1,9\n'
reads 'first,second' 'x,y,r\n'
reads "$one" 'x1,y1,x2,y2\n0,0,2,2\n1,1,3,3\n' --kind rectangles
reads "$one" 'x1,y1,z1,x2,y2,z2\n0,0,0,2,2,2\n1,1,1,3,3,3\n' --kind boxes
reads "$one" 'x,y,z,r\n0,0,0,1\n2,0,50,1\n' --kind disks
reads "$one" 'x,y,r,wkt\n0,0,1,POLYGON EMPTY\n2,0,1,POLYGON EMPTY\n' --kind disks
triangle='POLYGON ((0 0, 4 0, 0 4, 0 0))'
for name in wkt WKT geometry geom; do
  reads "$one" "area,$name,note\n8,$triangle,a\n8,\"$triangle\",b\n"
done
reads 'first,second 0,2' "wkt\n$triangle\n\nPOLYGON EMPTY\n$triangle\n"

# Numbers.
reads "$one" 'x;y;r\n0;0;1,125\n2;0;1\n9;9;1\n' --decimal comma
reads "$one" 'x;y;r\n0;0;1.125\n2;0;1\n9;9;1\n' --decimal point
reads "$one" 'x,y,r\n\xe2\x88\x921,+0,.5\n1.,0e0,15E-1\n9,9,1\n'
reads "$one" 'xmin,ymin,xmax,ymax\n-1e308,0,5e-324,1\n0,0,1e308,1\n'
for far in 900719925474099 922337203685477580 1844674407370955161; do
  rows="xmin,ymin,xmax,ymax\n${far}0,0,${far}2,1\n${far}3,0,${far}4.0,1\n${far}4,0,${far}5,1\n"
  reads 'first,second 1,2' "$rows"
  reads 1 "$rows" --count --window "${far}4,0,${far}4,0"
  reads 0 "$rows" --count --window "${far}5,0,${far}5,0"
  reads 1 "$rows" --count --window -inf,0.5,inf,0.5
done

# Labels.
printf '%s\n' x,y,r 0,0,1 >probe
reads 'first,second,first_id,second_id 0,1,"007",""' 'name,id,x,y,r\na,007,0,0,1\nb,,0,0,1\n'
reads "first,second,first_id 0,0,\"'=1\" 1,0,\"'+1\" 2,0,\"'-1\" 3,0,\"'@A\" 4,0,\"a,\"\"b\"\"\"" \
  'ID;x;y;r\n=1;0;0;1\n+1;0;0;1\n-1;0;0;1\n@A;0;0;1\na,"b";0;0;1\n' --against probe
reads $'first,second,first_name 0,0,"a\xe2\x90\x9b"' 'name,x,y,r\na\x1b,0,0,1\n' --against probe

# Pictures, and long output.
{ echo xmin,ymin,xmax,ymax && yes 0,0,1,1 | head -n 1000; } >pile
echo old >old.svg
ln -s old.svg link.svg
prints 499500 pile --count --svg link.svg
holds old.svg 'data:image/png;base64,'
expect "a picture into a pipe" '</svg> 2' \
  "$("$tool" rectangles --count --svg /dev/stdout | tail -n 2 | paste -s -d ' ' -)"
"$tool" pile >first_run
"$tool" pile >second_run
expect "each pair comes once" '499501 499501' "$(grep -c '' first_run) $(sort -u first_run | grep -c '')"
expect "in the same order each time" "$(cksum <first_run)" "$(cksum <second_run)"

# Exit code 1.
for table in '' 'x,y,r\n1,,3\n' 'x,y,r\n1,n/a,3\n' 'x,y,r\n1,nan,3\n' 'x,y,r\n1,inf,3\n' \
  'x,y,r\n1,1e999,3\n' 'x,y,r\n1,2\n' 'x,y,r\n1,2,3,4\n' 'x,y,r\n1,2,-3\n' 'x,y,r\n"1,2,3\n' \
  'xmin,ymin,xmax,ymax\n0,1,1,0\n' 'x;y;r\n1,234;2;3\n' 'x;y;r\n1.234,5;2;3\n' \
  'x;y;r\n1.5;2,5;3\n' 'x (km),y (km),r (m)\n1,2,3\n' 'name,x,y,r\na,1,2,3\nTotal,1,2,3\n' \
  'wkt\nPOLYGON ((0 0, 1\n' '\x1f\x8b\x08'; do
  reads 'exit 1' "$table"
done
printf '%s\n' x,y,r 0,0,1 0,0,oops >bad
echo old >kept.svg
fails 1 bad --svg kept.svg
holds log 'line 3'
expect "a failure leaves the old picture" old "$(<kept.svg)"

# Exit code 2.
fails 2 rectangles --no-such-flag
fails 2 rectangles rectangles
fails 2 rectangles --window
fails 2 rectangles --window 0,0,1
fails 2 rectangles --window 0,0,0,1,1,1
fails 2 rectangles --window 0,3,3,0
fails 2 rectangles --window 0,nan,1,1
fails 2 rectangles --clearance -1
fails 2 rectangles --kind no-such-kind
fails 2 rectangles --decimal no-such-mark
fails 2 rectangles --memory-limit lots
fails 2 --against rectangles
fails 2 - --against -
fails 2 rectangles --svg ./rectangles
fails 2 rectangles --svg -

# Exit codes 3, 4 and 141.
fails 3 absent
fails 3 rectangles --against absent
fails 3 rectangles --svg absent/picture.svg
fails 4 rectangles --memory-limit 10
"$tool" pile 2>log | head -n 1 >/dev/null
expect "a closed pipe" 141 "${PIPESTATUS[0]}"
expect "a closed pipe is quiet" '' "$(<log)"

echo "$passed passed, $failed failed"
((failed == 0))
