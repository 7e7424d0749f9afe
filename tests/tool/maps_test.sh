#!/usr/bin/env bash
# Map files, as GDAL's own tools write them.
#
#   maps_test.sh PATH_OF_THE_TOOL [DATA_FOLDER]
set -u
tool=$1
data=${2:-}
# shellcheck source=.scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../.scripts/checks.sh"
enter_scratch_folder

# The pairs' names, in an order that does not depend on that of the features.
named_pairs() {
  "$tool" "$@" 2>log | tail -n +2 | tr -d '"' |
    awk -F, '{ print ($3 < $4 ? $3 "-" $4 : $4 "-" $3) }' | LC_ALL=C sort | paste -s -d ' ' -
}
ids() { "$tool" "$@" 2>log | tail -n +2 | cut -d, -f1,2 | sort | paste -s -d ' ' -; }
says() { expect "the log says $1" 1 "$(grep -c -F -e "$1" log)"; }
# refuses CODE MESSAGE ARGUMENT...
refuses() {
  "$tool" "${@:3}" >out 2>log
  expect "${*:3} is refused" "$1 " "$? $(<out)"
  says "$2"
}
feature() { echo "{\"type\":\"Feature\",\"properties\":{$1},\"geometry\":$2}"; }
collection() { echo "{\"type\":\"FeatureCollection\",${members:-}\"features\":[$(IFS=, && echo "$*")]}"; }
strip() { echo "{\"type\":\"Polygon\",\"coordinates\":[[[$1,0],[$2,0],[$2,1],[$1,1],[$1,0]]]}"; }

collection "$(feature '"name":"Stütze","net":1.0,"side":"top"' "$(strip 0 0.3)")" \
  "$(feature '"name":"b","net":1.0,"side":"top+low"' "$(strip 0.5 0.8)")" \
  "$(feature '"name":"c","net":null,"side":"low"' "$(strip 0.2 0.6)")" >a.geojson
for format in shp gpkg fgb; do ogr2ogr a.$format a.geojson; done
ogr2ogr -lco ENCODING=CP850 dos.shp a.geojson
gzip -k a.gpkg
for file in a.geojson a.shp dos.shp a.gpkg a.gpkg.gz a.fgb; do
  expect "$file" "Stütze-c b-c" "$(named_pairs $file)"
  expect "$file gives no note" "" "$(<log)"
  expect "$file has its decimals" "Stütze-b Stütze-c b-c" "$(named_pairs $file --clearance 0.2)"
  says "the clearance is in degrees"
  expect "$file at a tie" "Stütze-c b-c" "$(named_pairs $file --clearance 0.2 --no-touching)"
  expect "$file with tags" "b-c" "$(named_pairs $file --clearance 1 --group net --layer side)"
  expect "$file against another format" 5 \
    "$("$tool" $file --against a.geojson --group net --count)"
done
expect "a pipe" "Stütze-c b-c" "$(gzip -c a.geojson | named_pairs -)"
expect "another name" "low-top low-top+low" "$(named_pairs a.fgb --name side)"
refuses 1 "the file has only 'name', 'net', 'side'" a.shp --group owner
refuses 2 "would overwrite the input a.dbf" a.shp --svg a.dbf
refuses 2 "would overwrite the objects" --svg a.gpkg
refuses 1 "with its .shx beside it" - <a.shp
FIND_PAIRS_GDAL=absent refuses 3 "needs GDAL" a.geojson
FIND_PAIRS_GDAL=false refuses 3 "stopped before the end" a.geojson

"$tool" a.geojson --gaps --clearance 0.2 >gaps.csv 2>log
expect "gaps are a layer of points" "3 1" "$(ogrinfo -al -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y \
  gaps.csv | awk '/POINT/ { ++all } /POINT \(0.4 0.5\)/ { ++gap } END { print all, gap }')"

# No feature shifts another's id.
spot=$(feature '' '{"type":"Point","coordinates":[1,1,5]}')
collection "$spot" "$(feature '' null)" "$spot" >holes.geojson
for format in shp gpkg; do ogr2ogr holes.$format holes.geojson; done
for format in geojson shp gpkg; do
  expect "no geometry in $format" 0,2 "$(ids holes.$format)"
  says "Z and M ordinates are dropped"
done
for bad in '"Point","coordinates":[1]' '"Point","coordinates":["1",1]' '"Blob","coordinates":[1,1]' \
  '"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]],[[0,0],[3],[0,3]]]'; do
  collection "$spot" "$(feature '' "{\"type\":$bad}")" "$spot" >bad.geojson
  refuses 1 "feature 1: its type or its coordinates are malformed" bad.geojson
  expect "skipping $bad" 0,2 "$(ids bad.geojson --skip-invalid)"
done
ogr2ogr deleted.shp a.geojson
printf '*' | dd of=deleted.dbf bs=1 conv=notrunc status=none \
  seek="$(od -An -tu2 -j8 -N2 deleted.dbf | tr -d ' ')"
expect "a deleted record" 1,2 "$(ids deleted.shp)"
for format in geojson gpkg fgb; do
  head -c "$(($(wc -c <a.$format) * 9 / 10))" a.$format >cut.$format
  refuses 1 "cut.$format" cut.$format
done

# Layers and reference systems.
ogr2ogr -nln strips two.gpkg a.geojson
ogr2ogr -update -nln spots two.gpkg holes.geojson
refuses 1 "the layers 'strips', 'spots'; choose with --file-layer" two.gpkg
refuses 1 "choose with --against-layer" a.fgb --against two.gpkg
refuses 1 "--file-layer names 'roads'" two.gpkg --file-layer roads
expect "two layers of one file" "0,1 2,1" \
  "$(ids two.gpkg --file-layer spots --against two.gpkg --against-layer strips --clearance 0.2)"
ogr2ogr -t_srs EPSG:25832 metres.shp a.geojson
ogr2ogr metres.gpkg metres.shp
refuses 1 "the reference systems differ" a.geojson --against metres.shp
expect "one system in two formats" 7 "$("$tool" metres.shp --against metres.gpkg --count)"
rm metres.prj
expect "a system that is not stated" 0 "$(status_of "$tool" a.gpkg --against metres.shp --count)"

# A file cannot make the tool read another. This one would be taken if it were opened.
echo '<own> +proj=merc +ellps=WGS84 <>' >systems
gdalsrsinfo -o wkt1 --single-line EPSG:3857 >linked.wkt
for crs in "\"name\",\"properties\":{\"name\":\"+init=$PWD/systems:own\"}" \
  "\"name\",\"properties\":{\"name\":\"$PWD/linked.wkt\"}" \
  "\"link\",\"properties\":{\"href\":\"file://$PWD/linked.wkt\"}"; do
  members="\"crs\":{\"type\":$crs}," collection "$spot" >linked.geojson
  expect "the system $crs is not read" 2 "$("$tool" linked.geojson --against holes.gpkg --count 2>log)"
done
echo "<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>a.shp</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>" >virtual.gpkg
refuses 1 "no header was found" virtual.gpkg

# A layer that never ends.
cp two.gpkg endless.gpkg
for statement in \
  "create view endless as with recursive r(i) as (select 1 union all select i + 1 from r)
     select i as fid, (select geom from strips) as geom, hex(zeroblob(9999)) as note from r" \
  "insert into gpkg_contents (table_name, data_type, srs_id) values ('endless', 'features', 4326)" \
  "insert into gpkg_geometry_columns values ('endless', 'geom', 'GEOMETRY', 4326, 0, 0)"; do
  ogrinfo -q endless.gpkg -sql "$statement"
done
refuses 4 "over 64 times its size" endless.gpkg --file-layer endless

if [[ -n $data ]]; then
  world=$data/countries.geojson.gz
  wanted=$(named_pairs "$world")
  says "object 139 'Sudan' crosses itself"
  expect "the valid countries" 307 "$("$tool" "$world" --strict --skip-invalid --count 2>log)"
  for format in shp gpkg fgb csv; do
    ogr2ogr -nlt PROMOTE_TO_MULTI -lco GEOMETRY=AS_WKT world.$format "/vsigzip/$world" 2>log
    expect "the countries as $format" "$wanted" "$(named_pairs world.$format)"
  done
else
  echo "skipping the countries: no data folder"
fi
finish_checks
