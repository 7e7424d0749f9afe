#!/usr/bin/env bash
# Map files, as GDAL's own tools write them.
#
#   maps_test.sh PATH_OF_THE_TOOL [DATA_FOLDER]
set -u
tool=$1
data=${2:-}
# shellcheck source=scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../scripts/checks.sh"
enter_scratch_folder

# The pairs' names, in an order that does not depend on that of the features.
named_pairs() {
  "$tool" "$@" 2>log | tail -n +2 | tr -d '"' |
    awk -F, '{ print ($3 "" < $4 "" ? $3 "-" $4 : $4 "-" $3) }' | LC_ALL=C sort | paste -s -d ' ' -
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
  expect "$file notes only its other columns" "the columns 'net', 'side' are ignored" "$(sed 's/.*: //' log)"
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
FIND_PAIRS_GDAL=absent refuses 3 "needs GDAL" a.fgb
FIND_PAIRS_GDAL=false refuses 3 "stopped before the end" a.fgb
expect "GeoJSON needs no GDAL" "Stütze-c b-c" "$(FIND_PAIRS_GDAL=absent named_pairs a.geojson)"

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
says "marked as deleted"
for format in geojson gpkg fgb; do
  head -c "$(($(wc -c <a.$format) * 9 / 10))" a.$format >cut.$format
  refuses 1 "cut.$format" cut.$format
done

# Parts that disagree, and writes that have not ended.
square=$(feature '"name":"s"' "$(strip 0 2)")
collection "$square" "$square" "$square" "$square" >four.geojson
collection "$square" "$square" >half.geojson
ogr2ogr half.shp half.geojson
for parts in dbf shx "dbf shx"; do
  ogr2ogr -overwrite four.shp four.geojson
  for part in $parts; do cp "half.$part" "four.$part"; done
  if [[ $parts == dbf ]]; then counts="2 records, but its .shx has 4"; else counts="4 records, but its .shx has 2"; fi
  refuses 1 "$counts" four.shp
done
ogr2ogr -overwrite four.shp four.geojson
cp four.dbf half.dbf
refuses 1 ".dbf has 4 records, but its .shx has 2" half.shp
rm four.dbf
expect "no .dbf" 6 "$("$tool" four.shp --count 2>log)"
says "there is no .dbf"
ogr2ogr four.fgb four.geojson
cat four.fgb four.fgb >joined.fgb
refuses 1 "damaged or cut short" joined.fgb

ogr2ogr -nln four -lco SPATIAL_INDEX=NO four.gpkg four.geojson
# in_write NAME SQL: copies the database and SQLite's log at the end of the SQL.
in_write() {
  cp four.gpkg open.gpkg
  sqlite3 open.gpkg "$2" ".shell for part in open.gpkg*; do cp \$part $1.\${part#open.}; done" >/dev/null
  rm open.gpkg*
}
in_write rolled "pragma cache_size = 1; begin; delete from four where fid > 2; create table big as select zeroblob(999999)"
in_write logged "pragma journal_mode = wal; delete from four where fid > 2"
in_write ended "pragma journal_mode = persist; delete from four where fid > 2"
ln -s logged.gpkg link.gpkg
refuses 1 "rolled.gpkg-journal shows" rolled.gpkg
refuses 1 "logged.gpkg-wal shows" link.gpkg
refuses 1 "logged.gpkg-wal shows" - <logged.gpkg
gzip -c logged.gpkg | ids - >/dev/null
says "cannot be found by this name"
expect "a journal that is kept after its write" 0,1 "$(ids ended.gpkg)"
in_write cast "alter table four add net MEDIUMINT; update four set net = fid << 32; update gpkg_ogr_contents set feature_count = 9"
ids cast.gpkg --group net >/dev/null
says "the column 'net' has 4 values that its declared type cannot hold"
says "it states 9 features, but has 4"
sqlite3 plain.db "create table t (x, y)"
refuses 1 "an SQLite database, but no GeoPackage" plain.db
refuses 1 "give the .shp" a.dbf

# Attributes keep their digits, their lists and their letters.
with_values() {
  local value features=()
  for value in "${@:2}"; do features+=("$(feature "\"$1\":$value" "$(strip 0 2)")"); done
  collection "${features[@]}"
}
with_values id 12345678901234567{81,82,83} >long.geojson
with_values id 0.1 0.10000000000000002 0.1 >close.geojson
with_values side '["top","bottom"]' '["top"]' '["inner"]' >lists.geojson
collection >none.geojson
for format in shp gpkg fgb; do
  for name in long close lists none; do ogr2ogr $name.$format $name.geojson 2>log; done
  stem=12345678901234567
  expect "long ids in $format" "${stem}81-${stem}82 ${stem}81-${stem}83 ${stem}82-${stem}83" \
    "$(named_pairs long.$format --group id)"
  [[ $format == shp ]] || expect "close reals in $format" 2 "$("$tool" close.$format --group id --count)"
  [[ $format != gpkg ]] || expect "lists in $format" 1 "$("$tool" lists.$format --layer side --count)"
  expect "no features in $format" 0 "$("$tool" none.$format --group net --name label --count 2>log)"
done

with_values name '"Š"' '"€"' >letters.geojson
ogr2ogr -lco ENCODING=CP1252 western.shp letters.geojson
ogr2ogr -lco ENCODING=UTF-8 unicode.shp letters.geojson
for stated in 'western:ANSI 1252' western:1252 $'western:windows-1252\r\n' unicode:65001 unicode:utf8 \
  $'unicode:\xef\xbb\xbfUTF-8'; do
  printf %s "${stated#*:}" >"${stated%%:*}.cpg"
  expect "the code page $stated" "Š-€ " "$(named_pairs "${stated%%:*}.shp") $(<log)"
done
for wrong in UTF-8 1251 nonsense; do
  echo $wrong >western.cpg
  expect "--encoding against $wrong" Š-€ "$(named_pairs western.shp --encoding cp1252)"
done
refuses 1 "its code page 'nonsense' is unknown" western.shp
expect "--encoding that is meant for the other file" Š-€ "$(named_pairs unicode.shp --encoding cp1251)"
rm {western,unicode}.cpg
for name in western unicode; do printf '\127' | dd of=$name.dbf bs=1 seek=29 conv=notrunc status=none; done
expect "a .dbf that is marked 87" "Š-€ " "$(named_pairs western.shp) $(<log)"
named_pairs unicode.shp >/dev/null
says "pass --encoding utf-8"

# Layers and reference systems.
for system in ESRI:102003 EPSG:7405; do
  ogr2ogr -overwrite -a_srs $system named.gpkg four.geojson
  ogr2ogr -overwrite -a_srs $system named.shp four.geojson
  echo "SRID=${system#*:};POINT (1 1)" >named.csv
  for file in named.gpkg named.shp; do
    expect "$file and an SRID in $system" 4 "$("$tool" named.csv --against $file --count)"
  done
  echo "SRID=3857;POINT (1 1)" >named.csv
  refuses 1 "the reference systems differ" named.gpkg --against named.csv
done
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
ogr2ogr metres.geojson metres.shp
refuses 1 "the reference systems differ" a.gpkg --against metres.geojson
expect "a system in GeoJSON" 9 "$("$tool" metres.geojson --against metres.gpkg --clearance 1e5 --count 2>log)"
cat metres.geojson a.geojson >mixed.geojson
refuses 1 "but those before it are in" mixed.geojson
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
refuses 1 "a virtual data source of GDAL, which is not read" virtual.gpkg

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
