#!/usr/bin/env bash
# Builds bin/runexp and regenerates figures/. Works from any folder.
# Arguments go to `runexp reproduce`, as in: reproduce.sh fig04 --format pdf
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)

if ! command -v go >/dev/null; then
  echo "reproduce.sh: Go is not on the PATH; install it from https://go.dev/dl/" >&2
  exit 2
fi

# The cache is normally tied to the whole binary, which embeds configs/. Tied
# to all packages but that one and the two above it, which only read the command
# line, it outlives an edit of a plot or a new config.
packages='{{if not (eq .Name "configs" "cli" "main")}}{{.BuildID}}{{end}}'
code=$(go -C "$root" list -buildvcs=false -deps -export -f "$packages" ./cmd/runexp | cksum | tr -d ' \t')

# Without a commit stamped in, unchanged results leave figures/ unchanged.
go -C "$root" build -buildvcs=false -o bin/ \
  -ldflags "-X github.com/fiedler/fiedler/internal/version.code=$code" ./cmd/runexp

out=$root/figures
if [[ $PWD -ef $root ]]; then
  out=figures
fi
exec "$root/bin/runexp" reproduce --out "$out" "$@"
