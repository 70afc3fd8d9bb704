#!/usr/bin/env bash
# Runs every config of the reproduction on amd64, on amd64 with fused
# multiply-add (GOAMD64=v3) and on arm64 under qemu, and compares the data.
# Needs Linux on amd64, and qemu-aarch64 (Debian: qemu-user).
#
#   arm64-test.sh [FORMATS]
#
# With FORMATS such as png,svg it also draws, and names the figures that differ.
set -euo pipefail
CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.."

fail() {
  echo "arm64-test.sh: $*" >&2
  exit 1
}

formats=${1:-none}
command -v qemu-aarch64 >/dev/null || fail "qemu-aarch64 is not on the PATH; install qemu-user"

tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT

# Emulation is slow, so all configs get fewer runs. The large ones also get fewer nodes, and the long ones fewer steps.
large=(fig10 fig11 ext05 ext07)
long=(fig06 fig07 ext01 ext02 ext03 ext10 ext11 example-bursts example-noise)
small=()
for config in configs/*.toml configs/*/*.toml; do
  name=$(basename "$config" .toml)
  [[ " ${large[*]} ${long[*]} " =~ \ (${name%%-*}|$name)\  ]] || small+=("$name")
done

# shortened DIR COMMAND... runs a reproduction into DIR.
shortened() {
  local status=0
  rm -f "$1/index.html"
  "${@:2}" --set runs=2 --set network.deployments=2 --no-cache --format "$formats" --out "$1" >"$tmp/log" 2>&1 || status=$?
  # So few runs fail some checks. The report is written last, so it shows that nothing else failed.
  if ((status > 1)) || [[ ! -f $1/index.html ]]; then
    cat "$tmp/log" >&2
    fail "the reproduction failed on ${1##*/}"
  fi
}

# reproduce NAME [EMULATOR] builds for the environment's target, and runs into $tmp/NAME.
reproduce() {
  CGO_ENABLED=0 go build -trimpath -o "$tmp/runexp" ./cmd/runexp
  shortened "$tmp/$1" "${@:2}" "$tmp/runexp" reproduce "${small[@]}"
  shortened "$tmp/$1" "${@:2}" "$tmp/runexp" reproduce "${large[@]}" --set network.nodes=50 --set maximize.probe_iterations=50
  shortened "$tmp/$1" "${@:2}" "$tmp/runexp" reproduce "${long[@]}" --set iterations=120 --set estimator.max_rounds=20 --set record.samples=4
}

compare() {
  local file equal=0 differing=0
  for file in "$tmp"/amd64/*.csv; do
    if cmp "$file" "$tmp/$1/${file##*/}"; then
      equal=$((equal + 1))
    else
      differing=$((differing + 1))
    fi
  done
  for file in "$tmp"/amd64/*.{png,svg,pdf}; do
    [[ ! -f $file ]] || cmp -s "$file" "$tmp/$1/${file##*/}" || echo "$1: ${file##*/} has other bytes"
  done
  ((differing == 0)) || fail "$1: $differing CSVs differ; look for a product that is added without float64(...)"
  echo "$1: all $equal CSVs equal amd64's (at $SECONDS s)"
}

GOARCH=amd64 GOAMD64=v1 reproduce amd64
if grep -qw avx2 /proc/cpuinfo; then
  GOARCH=amd64 GOAMD64=v3 reproduce v3
  compare v3
else
  echo "v3: skipped, since this CPU cannot run it"
fi
GOARCH=arm64 reproduce arm64 qemu-aarch64
compare arm64
