#!/usr/bin/env python3
"""Measure `runexp analyze` beside other eigensolvers on five families of networks, and print Markdown tables.

runexp is timed as a whole process, on one core and on two. A peer is timed on one core, for its solve
of λ₂ and λ₃ alone, and is stopped once it cannot be the best. Times are wall-clock medians, so the
machine should be otherwise idle. Needs Go, and Python with NumPy and SciPy.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from timing import Run, attempt, measure, table

ROOT = Path(__file__).resolve().parent.parent
# The kernel starts a child's peak memory at its parent's, so NumPy stays out of this process.
HELPER = [sys.executable, ROOT / "scripts/solver_peers.py"]

PEERS = {"spectra": "Spectra", "shift-invert": "SciPy shift-invert", "lanczos": "SciPy Lanczos", "lobpcg": "SciPy LOBPCG"}
# Each family's likely best peers. They run first, and their time limits the others'.
FAMILIES = {
    "planar": ["spectra", "shift-invert"],
    "expander": ["lanczos"],
    "3-D grid": ["spectra", "lanczos"],
    "small world": ["lanczos"],
    "power law": ["lobpcg"],
}
READING = 2.0  # seconds that a peer is allowed for start-up and reading
AGREEMENT = 1e-7  # of λ₂, relative
CHANNELS = 15


@dataclass
class Bench:
    runexp: Path
    folder: Path
    repeats: int
    spectra: Path | None

    def write(self, family: str, nodes: int) -> tuple[Path, dict[str, int]]:
        """Return a network's file and its size."""
        path = self.folder / f"{family}-{nodes}.txt"
        return path, json.loads(measure([*HELPER, "write", family, nodes, path]).output)

    def analyze(self, path: Path, cores: int, *flags: object) -> Run:
        run = measure([self.runexp, "analyze", "--json", path, *flags], cores)
        run.output = json.dumps({k: v for k, v in json.loads(run.output).items() if k in ("lambda2", "lambda3", "radio")})
        return run

    def peer(self, name: str, path: Path, lambda2: float, limit: float = math.inf) -> float:
        """Return the seconds of a peer's solve, or infinity if it was stopped or failed where another had not."""
        try:
            run = attempt([self.spectra, path] if name == "spectra" else [*HELPER, "solve", name, path], limit=limit + READING)
        except RuntimeError as error:  # the exact factor of an expander may not fit in memory
            if limit == math.inf:
                raise
            print(error, file=sys.stderr)
            return math.inf
        if run is None:
            return math.inf
        answer = json.loads(run.output)
        if not math.isclose(answer["lambda2"], lambda2, rel_tol=AGREEMENT):
            raise RuntimeError(f"λ2 of {path.name} is {lambda2} by runexp, and {answer['lambda2']} by {PEERS[name]}")
        return float(answer["seconds"])

    def family(self, family: str, nodes: int) -> str:
        path, size = self.write(family, nodes)
        ours = [self.analyze(path, 1), self.analyze(path, 2)]
        lambda2, trials = json.loads(ours[0].output)["lambda2"], dict[str, float]()
        for name in dict.fromkeys([*FAMILIES[family], *PEERS]):
            if self.spectra or name != "spectra":
                trials[name] = self.peer(name, path, lambda2, min(trials.values(), default=math.inf))
        best = min(trials, key=lambda name: trials[name])
        theirs = [trials[best]]
        for _ in range(self.repeats - 1):  # in turn, so that a slow spell hits them alike
            ours += [self.analyze(path, 1), self.analyze(path, 2)]
            theirs.append(self.peer(best, path, lambda2))
        check_same(ours)
        peer = statistics.median(theirs)
        times = [statistics.median(run.seconds for run in runs) for runs in (ours[::2], ours[1::2])]
        cells = " | ".join(f"{seconds:.2f} s, **{peer / seconds:.1f}×**" for seconds in times)
        return f"{family} | {size['links']:,} | {PEERS[best]} | {peer:.2f} s | {cells} | {max(run.megabytes for run in ours):.0f} MB"

    def alone(self, title: str, path: Path, *flags: object) -> str:
        one, two = runs = [self.analyze(path, cores, *flags) for cores in (1, 2)]
        check_same(runs)
        return f"{title} | {one.seconds:.1f} s | {two.seconds:.1f} s | {max(one.megabytes, two.megabytes):,.0f} MB"


def check_same(runs: Sequence[Run]) -> None:
    if len(answers := {run.output for run in runs}) > 1:
        raise RuntimeError(f"runexp's answer depends on the cores: {answers}")


def report(runexp: Path, folder: Path, repeats: int = 3, spectra: Path | None = None, nodes: int = 100_000) -> None:
    """Print the tables. The networks are written into the folder."""
    bench = Bench(runexp, folder, repeats, spectra)
    table(
        f"Family, {nodes:,} nodes | Links | Best peer | Its solve | `analyze`, one core | `analyze`, two cores | Peak memory",
        [bench.family(family, nodes) for family in FAMILIES],
    )
    if spectra is None:
        print("\nSpectra, the best peer on planar networks, was not run; give it with --spectra.")
    table(
        "`analyze`, timed once | One core | Two cores | Peak memory",
        [
            bench.alone(f"`--channels {CHANNELS}` on {nodes:,} positions", bench.write("positions", nodes)[0], "--channels", CHANNELS),
            bench.alone(f"Planar, {10 * nodes:,} nodes", bench.write("planar", 10 * nodes)[0]),
        ],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--spectra", type=Path, help='a program that takes an edge list and prints {"seconds": …, "lambda2": …}')
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    parser.add_argument("--nodes", type=int, default=100_000, help="of each family")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        runexp = Path(folder, "runexp")
        subprocess.run(["go", "build", "-o", runexp, "./cmd/runexp"], cwd=ROOT, check=True)
        report(runexp, Path(folder), args.repeats, args.spectra and args.spectra.resolve(), args.nodes)


if __name__ == "__main__":
    main()
