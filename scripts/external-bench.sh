#!/usr/bin/env bash
# Measures what the pipeline adds to a Python estimator's own time, at 400 nodes.
#
# The starter runs once under runexp while its input is recorded. Its own time is that of
# reading the recording from a file. Each time is the least of five.
# FIEDLER_PYTHON names an interpreter with NumPy, and RUNEXP a binary to use in place of a new build.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${FIEDLER_PYTHON:-python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
runexp=${RUNEXP:-$work/runexp}
[[ -n ${RUNEXP:-} ]] || go build -o "$runexp" ./cmd/runexp
cd "$work"
"$runexp" new python >mine.py

# config NAME COMMAND
config() {
	cat >"$1.toml" <<-END
		runs = 32
		iterations = 2000
		network = { nodes = 400, radius = 10 }
		links.p = 0.8
		estimator = { method = "external", command = $2, params = { epsilon0 = 0.1 } }
	END
}

run() { "$runexp" run "$1.toml" --allow-exec --no-cache --workers 1; }

replay() { OMP_NUM_THREADS=1 "$python" mine.py <input; }

# least prints the wall and the CPU seconds of a command.
least() {
	local TIMEFORMAT='%R %U %S'
	for _ in 1 2 3 4 5; do
		{ time "$@" >/dev/null 2>&1; } 2>&1
	done | awk 'NR == 1 || $1 < wall { wall = $1 } NR == 1 || $2 + $3 < cpu { cpu = $2 + $3 } END { print wall, cpu }'
}

config record "[\"sh\", \"-c\", \"tee input | '$python' mine.py\"]"
config direct "[\"$python\", \"mine.py\"]"
run record >log 2>&1 || { cat log; exit 1; }
alone=$(least replay)
piped=$(least run direct)
echo "$alone $piped" | awk '{
	printf "script alone: %.2f s wall, %.2f s CPU\n", $1, $2
	printf "under runexp: %.2f s wall, %.2f s CPU\n", $3, $4
	printf "added:        %.0f%% wall, %.0f%% CPU\n", 100 * ($3 / $1 - 1), 100 * ($4 / $2 - 1)
}'
