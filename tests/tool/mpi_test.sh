#!/usr/bin/env bash
# The MPI example reads decimals as the tool does, and never writes over its input.
set -u
program=$1
# shellcheck source=scripts/checks.sh
source "$(dirname -- "${BASH_SOURCE[0]}")/../../scripts/checks.sh"
enter_scratch_folder

# Messages go over shared memory, and the start-up over loopback.
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
on_ranks() { mpirun --oversubscribe -n "$1" "$program" "${@:2}" </dev/null 2>log; }

# As doubles, the first three would touch at 0.3.
printf '%s\n' xmin,ymin,xmax,ymax -1,0,0.29999999999999999,1 0.3,0,0.3,1 0.30000000000000001,0,1,1 1,1,2,2 \
  >fine.csv
{ cat fine.csv && echo 1e30,0,1e30,0; } >rounded.csv
for ranks in 1 3; do
  expect "decimals are exact on $ranks ranks" "pairs 1 checksum 11" "$(on_ranks $ranks fine.csv)"
  expect "or else doubles" "pairs 4 checksum 23" "$(on_ranks $ranks rounded.csv)"
  expect "with one note" 1 "$(grep -c 'nearest doubles' log)"
done

cp fine.csv own-1.csv
expect "a list is not written over the input" 1 "$(status_of on_ranks 2 own-1.csv ./own-)"
expect "which stays whole" "$(<fine.csv)" "$(<own-1.csv)"
ln own-1.csv own-0.csv
expect "two lists are not written to one file" 1 "$(status_of on_ranks 2 fine.csv own-)"
finish_checks
