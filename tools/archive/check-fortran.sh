#!/bin/sh
# Compiles the Fortran, runs each deck of runs/, and compares its pages with those deposited.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$here/source/legacy"
"${FC:-gfortran}" @gfortran.flags ./*.f units.f90 -o "$work/hering1970"
cd "$work"
same=0 all=0
for deck in "$here"/runs/*/*.deck; do
  case $deck in */2-decisions/*) decisions=2 ;; *) decisions=3 ;; esac
  cp "$deck" fort.1
  rm -f fort.3
  all=$((all + 1))
  if ./hering1970 $decisions && tr -d '\r' <fort.3 | cmp -s - "${deck%.deck}.asa"; then
    same=$((same + 1))
  else
    echo "This one differs: $deck"
  fi
done
echo "$same of $all printouts are the same."
[ $same = $all ]
