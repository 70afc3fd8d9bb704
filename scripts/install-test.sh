#!/usr/bin/env bash
# Installs the working tree in each way that docs/install.md describes, by the
# page's own commands, and runs the result outside it. Needs Linux on amd64.
set -euo pipefail
CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.."

step() { printf -- '-- %s (at %d s)\n' "$1" "$SECONDS"; }

fail() {
  echo "install-test.sh: $*" >&2
  exit 1
}

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
export CLONE=$tmp/clone VERSION=v1.0.0-test

# block LANGUAGE HEADING prints the fenced code under a heading of the page.
block() {
  awk -v fence="\`\`\`$1" -v heading="## $2" '
    /^## / { under = $0 == heading }
    /^```/ { inside = under && $0 == fence; next }
    inside { print; found = 1 }
    END { exit !found }' "$CLONE/docs/install.md" || fail "docs/install.md has no $1 code under \"$2\""
}

# try PROGRAM COMMIT reproduces two figures in an empty folder. COMMIT may be empty.
try() {
  local said
  said=$("$1" version)
  grep -qx "runexp  *$VERSION" <<<"$said" || fail "not version $VERSION: $said"
  [[ -z $2 ]] || grep -qx "commit  *$2" <<<"$said" || fail "not commit $2: $said"
  cd "$(mktemp -d -p "$tmp")"
  XDG_CACHE_HOME=$PWD/cache "$1" reproduce fig03 fig08 >/dev/null
  [[ -s figures/fig03-lambda2.png && -s figures/fig08-control.svg ]] || fail "$1 drew no figures"
  [[ -d $tmp/first ]] || cp -R figures "$tmp/first"
  diff -r "$tmp/first" figures || fail "$1 writes other files than the first installation"
}

# Modules come from the user's module cache into a scratch one, and git reads
# only local files. So no host is asked, and the made-up version is not kept. In the
# first proxy our module is a loop of links, so that any question about it is an error.
go mod download
module=$(go list -m)
mkdir -p "$tmp/proxy/${module%/*}"
ln -s "${module##*/}" "$tmp/proxy/$module"
modules=$(go env GOMODCACHE)
mkdir "$CLONE"
git ls-files -z | tar --null --ignore-failed-read -T - -cf - | tar -xf - -C "$CLONE"
export GOPROXY=file://$tmp/proxy,file://$modules/cache/download GOMODCACHE=$tmp/modules GOSUMDB=off GOTOOLCHAIN=local GOWORK=off
export GOFLAGS='-trimpath -modcacherw' CGO_ENABLED=0
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 GIT_ALLOW_PROTOCOL=file

cd "$CLONE"
git init --quiet --initial-branch=main
git add --all --force
git -c user.name=test -c user.email=test@example.com commit --quiet --message=test
git tag "$VERSION"
commit=$(git rev-parse HEAD)

step "From a clone"
GOBIN=$tmp/from-clone go install ./cmd/runexp
try "$tmp/from-clone/runexp" "$commit"

# This also makes a module zip, which refuses file names that are not portable.
step "By version"
by_version=$(block sh "By version")
GOBIN=$tmp/by-version bash -euc "$by_version"
try "$tmp/by-version/runexp" ""

step "As a library"
by_path=$(block sh "As a library")
pinned=$(grep '^export' <<<"$by_version" && sed -e 's/ -replace .*//' -e "s/@v0.0.0/@$VERSION/" <<<"$by_path")
for commands in "$by_path" "$pinned"; do
  cd "$(mktemp -d -p "$tmp")"
  block go "As a library" >main.go
  estimate=$(bash -euc "$commands")
  [[ $estimate == 0.8 ]] || fail "the example printed $estimate"
done

step "From an archive"
"$CLONE/scripts/release.sh" "$VERSION" linux/amd64 windows/amd64 >"$tmp/sums"
cd "$CLONE/dist"
from_archive=$(block sh "From an archive")
bash -euc "$from_archive"
mv "fiedler-$VERSION-linux-amd64" "$tmp/from-archive"
for file in LICENSE NOTICE licenses/codeberg.org/go-fonts/{dejavu/LICENSE-DejaVu,liberation/LICENSE-SIL}; do
  [[ -s $tmp/from-archive/$file ]] || fail "the archive lacks $file"
done
try "$tmp/from-archive/runexp" "$commit"

step "The archives repeat, from another folder and with other settings"
git clone --quiet "$CLONE" "$tmp/another clone"
(umask 077 && TZ=Asia/Tokyo GOAMD64=v2 "$tmp/another clone/scripts/release.sh" "$VERSION" linux/amd64 windows/amd64) |
  diff "$tmp/sums" - || fail "the archives are not reproducible"
step "All installations work"
