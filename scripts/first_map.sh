#!/usr/bin/env bash
# Stands in for find_pairs_gdal until there is one: installs GDAL, builds it, and becomes it.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/common.sh"

{
  if has_command flock; then flock 9; fi
  require_packages "${map_packages[@]}"
  configure examples
  say "building the reader of map files, once"
  quietly build release find_pairs_gdal || fail "map files need GDAL 3.3 or later, with its headers"
} 9>"$root/build/.lock"

exec "$root/build/release/examples/find_pairs/find_pairs_gdal"
