#!/usr/bin/env bash
# Fails if pkg/, experiments or extend breaks a program that was written against the release.
#
# apidiff reads the release's API from scripts/api/, so the clone needs no history.
# `api-test.sh --store COMMIT` writes that folder anew, from a later release.
set -euo pipefail
CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.."

apidiff_version=v0.0.0-20261211212107-2c960c75c82f
module=$(go list -m)
stored=$PWD/scripts/api
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
GOBIN=$tmp go install "golang.org/x/exp/cmd/apidiff@$apidiff_version"

if [[ ${1:-} == --store ]]; then
  mkdir -p "$tmp/release" "$stored"
  git archive "${2:?name the commit of the release}" | tar -x -C "$tmp/release"
  cd "$tmp/release"
  export GOFLAGS=-trimpath
  for package in $(go list ./... | sed -n "s,^$module/\(pkg/\|experiments\|extend\),\1,p" | grep -v /internal/); do
    "$tmp/apidiff" -w "$stored/${package//\//.}.export" "$module/$package"
  done
  exit
fi

# breaks reads apidiff's lines, and prints those that are more than a type's move behind an alias.
breaks() {
  sed "s,$module/internal/[a-z/]*\.,,g" | { grep -v ': changed from \(.*\) to \1$' || true; }
}

status=0
for export in "$stored"/*.export; do
  package=$(basename "$export" .export | tr . /)
  "$tmp/apidiff" -incompatible "$export" "$module/$package" >"$tmp/changes"
  # apidiff does not look into a type that has moved, so compare it in its new package.
  sed -n 's/^- \([A-Za-z0-9]*\): changed from \1 to \(.*\)\.\1$/\1 \2/p' "$tmp/changes" >"$tmp/moved"
  while read -r type home; do
    "$tmp/apidiff" -incompatible -allow-internal "$export" "$home" >"$tmp/members"
    grep -E "^- (\(\*)?${type}[).:,]" "$tmp/members" >>"$tmp/changes" || true
  done <"$tmp/moved"
  found=$(breaks <"$tmp/changes")
  printf '%s: %s\n' "$package" "${found:+$'breaks\n'}${found:-compatible}"
  [[ -z $found ]] || status=1
done
exit "$status"
