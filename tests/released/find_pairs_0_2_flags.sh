#!/usr/bin/env bash
# Uses the flags and the kinds of table that find_pairs 0.2.0 added.
set -euo pipefail

tool=$(realpath -- "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# same EXPECTED ARGUMENT...: the header is left out.
same() { diff <(printf '%s\n' "$1") <("$tool" "${@:2}" 2>/dev/null | grep -v ^first | LC_ALL=C sort); }

printf '%s\n' x1,y1,x2,y2,r,net,side,mask,ref 0,0,9,0,1,a,top,1,T1 0,3,9,3,1,b,top+low,0x3,T2 \
  0,1,9,1,1,a,low,0b10,T3 >tracks.csv
same '0,1,"T1","T2"
1,2,"T2","T3"' tracks.csv --kind capsules --clearance 1 --group net --name ref
same 2 tracks.csv --kind capsules --clearance 1 --layer side --count
same 1 tracks.csv --kind capsules --layer-mask mask --count
same 2 tracks.csv --kind capsules --save tracks.pairscope --count
same 2 tracks.pairscope --trust --count

printf '%s\n' x,y,z,r 0,0,0,1 0,0,3,1 >balls.csv
same 0,1,1,0,0,1.5 balls.csv --clearance 1 --gaps
printf '%s\n' x1,y1,z1,x2,y2,z2,x3,y3,z3 -1,-1,4,2,0,4,0,2,4 >triangles.csv
same 1,0 balls.csv --against triangles.csv

printf '%s\n' 'a;b' 'POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0));POINT (9 9)' 'LINESTRING (1 1, 5 5);POINT (8 8)' \
  'POINT (oops);POINT (7 7)' >shapes.csv
same 0,1 shapes.csv --geometry a --skip-invalid
same 0 shapes.csv --geometry a --skip-invalid --strict --count
same 0 shapes.csv --geometry b --count

echo '{"type":"FeatureCollection","features":[
  {"type":"Feature","properties":{"name":"well"},"geometry":{"type":"Point","coordinates":[1,1]}},
  {"type":"Feature","properties":{"name":"road"},
   "geometry":{"type":"LineString","coordinates":[[0,0],[2,2]]}}]}' >map.geojson
same '0,1,"well","road"' map.geojson
