#!/usr/bin/env bash
# Builds and runs examples/decay outside the checkout, by the commands in docs/extending.md.
set -euo pipefail
CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.."

fail() {
  echo "extend-test.sh: $*" >&2
  exit 1
}

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT
export CLONE=$PWD
module=$(go list -m)

(($(wc -l <examples/decay/main.go) < 60)) || fail "the example has 60 lines or more"
go -C examples/decay vet . || fail "if examples/decay/go.mod is out of date, run: go -C examples/decay mod tidy"

# Modules come from the module cache, so no host is asked. Ahead of it stands a proxy
# in which our module is a loop of links, so that any question about it is an error.
go mod download
mkdir -p "$tmp/proxy/${module%/*}"
ln -s "${module##*/}" "$tmp/proxy/$module"
GOCACHE=$(go env GOCACHE)
GOPROXY=file://$tmp/proxy,file://$(go env GOMODCACHE)/cache/download
export GOCACHE GOPROXY GOSUMDB=off GOTOOLCHAIN=local GOWORK=off XDG_CACHE_HOME=$tmp/cache
commands=$(awk '/^```/ { inside = $0 == "```sh"; next } inside' docs/extending.md)
mkdir "$tmp/mine"
cd "$tmp/mine"
bash -euc "$commands" 2>"$tmp/log" || fail "$(tail "$tmp/log")"
! grep '^warning' "$tmp/log" || fail "the example gives a warning"
for label in '>spi<' '>decay, μ = 0.02<'; do
  grep -q "$label" out/decay.svg || fail "the figure has no curve $label"
done

# expect PATTERN runs the config again.
expect() {
  local said
  said=$(./decay run decay.toml --format none 2>&1)
  grep -q "$1" <<<"$said" || fail "expected \"$1\" in: $said"
}
expect 'Computed 0 runs'
sed -i 's/> 1e-12/> 1e-11/' main.go
go build
expect 'Computed 128 runs in'
echo "The example works, and its cache follows its code."
