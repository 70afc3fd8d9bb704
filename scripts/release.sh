#!/usr/bin/env bash
# Builds the archives of the current commit, and their checksums, into dist/:
#
#   release.sh VERSION [OS/ARCH...]
#
# The same commit, VERSION and version of Go give the same bytes.
set -euo pipefail
export LC_ALL=C

fail() {
  echo "release.sh: $*" >&2
  exit 2
}

version=${1:-}
[[ $version =~ ^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?$ ]] ||
  fail "usage: release.sh VERSION [OS/ARCH...], with a version such as v1.0.0 or v1.1.0-rc.1"
shift
(($# > 0)) || set -- {darwin,linux,windows}/{amd64,arm64}
for target; do
  [[ $target =~ ^(darwin|linux|windows)/(amd64|arm64)$ ]] ||
    fail "no target $target; the systems are darwin, linux and windows, each with /amd64 or /arm64"
done
command -v go >/dev/null || fail "Go is not on the PATH; install it from https://go.dev/dl/"

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
cd -- "$root"
[[ -e .git ]] || fail "$root is not a git clone, and a release is built from a commit"
commit=$(git rev-parse HEAD)
seconds=$(git log -1 --no-show-signature --format=%ct)
if tagged=$(git rev-parse --quiet --verify "refs/tags/$version^{commit}") && [[ $tagged != "$commit" ]]; then
  fail "the tag $version is another commit; check it out, or choose a new version"
fi
[[ -z $(git status --porcelain) ]] || echo "release.sh: uncommitted changes are left out" >&2

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
mkdir "$tmp/source" "$tmp/dist"
git -c core.autocrlf=false archive HEAD | tar -xf - -C "$tmp/source"
cd "$tmp/source"

# The builder's own settings must not reach the program.
export CGO_ENABLED=0 GOAMD64=v1 GOARM64=v8.0 GOFIPS140=off GOWORK=off GOFLAGS='-trimpath -buildvcs=false'
unset GOOS GOARCH GOEXPERIMENT

# copy_licences DIR copies the licences of all that is linked for $GOOS and $GOARCH.
copy_licences() {
  local modules module source file
  modules=$(go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/runexp | sort -u)
  while read -r module source; do
    grep -qF "  $module " NOTICE || fail "add $module and its licence to NOTICE"
    for file in "$source"/{LICENSE*,COPYING*,NOTICE*,PATENTS,THIRD_PARTY_LICENSES/*,licenses/ftl.txt,font/gofont/ttfs/README}; do
      [[ -f $file ]] || continue
      mkdir -p "$(dirname "$1/$module${file#"$source"}")"
      cat "$file" >"$1/$module${file#"$source"}"
    done
    [[ -d $1/$module ]] || fail "found no licence in $source"
  done <<<"$modules"
  # Go has the same licence, but not every installation of Go has the file.
  cp -R "$1/golang.org/x/sys" "$1/go"
}

stamp=$(go list ./internal/version)
archives=()
for target; do
  name=fiedler-$version-${target/\//-}
  echo "$name" >&2
  dir=$tmp/dist/$name
  mkdir "$dir"
  (
    export GOOS=${target%/*} GOARCH=${target#*/}
    go build -o "$dir/" -ldflags "-s -w -X $stamp.version=$version -X $stamp.commit=$commit" ./cmd/runexp
    copy_licences "$dir/licenses"
  )
  cp -R LICENSE NOTICE docs "$dir"
  if [[ $target == windows/* ]]; then
    archives+=("$dir.zip")
  else
    archives+=("$dir.tar.gz")
  fi
done

sums=$tmp/dist/fiedler-$version.sha256
go run scripts/pack.go "$seconds" "${archives[@]}" >"$sums"
mkdir -p "$root/dist"
mv "${archives[@]}" "$sums" "$root/dist/"
cat "$root/dist/${sums##*/}"
