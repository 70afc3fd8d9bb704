#!/usr/bin/env python3
"""Measure runexp beside its peers, and print the tables of docs/performance.md.

Needs Go, and Python with NumPy and SciPy (on Debian: python3-scipy, libopenblas0-pthread).
Times are medians. runexp is timed as a whole process, figures included; its peers without
start-up or reading. Run it on a machine that is otherwise idle.
"""

import argparse
import csv
import inspect
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import bench_solver
from bench_costs import CASES, Case
from timing import Run, measure, table

ROOT = Path(__file__).resolve().parent.parent
# The kernel starts a child's peak memory at its parent's, so NumPy stays out of this process.
PEERS = [sys.executable, ROOT / "scripts/peers.py"]
P, RUNS, LANES = 0.8, 128, 8
AGREEMENT = 0.1  # relative, between the means of runexp and NumPy

# What each peer computes: its name, p, and the settings of runexp.
METHODS = {
    "sweep": ("Table 1", P, ""),
    "packet": ("Table 1, packets", 1, "links.model = 'packet'"),
    "distributed": ("Table 2", P, "estimator.method = 'distributed'; estimator.max_rounds = 50"),
}

Job = Callable[[], Run]


@dataclass
class Network:
    edges: Path
    positions: Path
    nodes: int
    links: int

    def settings(self, iterations: int, runs: int = RUNS, p: float = P) -> str:
        return f"runs = {runs}; iterations = {iterations}; links.p = {p}; network.file = {quoted(self.edges)}"

    def trace(self) -> Path:
        """Write 50 steps, in each of which a link is on with the probability P."""
        path, draws, links = self.edges.with_suffix(".csv"), random.Random(1), self.edges.read_text().replace(" ", ",").split()
        path.write_text("time,source,target\n" + "".join(f"{t},{link}\n" for t in range(50) for link in links if draws.random() < P))
        return path


def quoted(path: object) -> str:
    return json.dumps(str(path), ensure_ascii=False)


def check_agreement(ours: Run, peer: Run) -> None:
    means = json.loads(ours.output)
    for metric, mean in json.loads(peer.output).items():
        if metric != "seconds" and not abs(means[metric] / mean - 1) <= AGREEMENT:
            raise RuntimeError(f"the mean {metric} is {means[metric]} in runexp and {mean} in NumPy")


class Bench:
    def __init__(self, folder: Path, repeats: int, older: Path | None, spectra: Path | None) -> None:
        self.folder, self.repeats, self.older, self.spectra = folder, repeats, older, spectra
        self.runexp = folder / "runexp"
        subprocess.run(["go", "build", "-o", self.runexp, "./cmd/runexp"], cwd=ROOT, check=True)
        version = measure([self.runexp, "version"]).output
        print("".join(f"    {line}\n" for line in version.splitlines()), end="")
        kernels = ["avx512", "avx2", "portable"]
        self.kernels = kernels[kernels.index(version.partition("kernel")[2].split()[0]) :]
        self.small, self.large = self.network(20, 9), self.network(400)

    def medians(self, *jobs: Job) -> list[Run]:
        """Run the jobs in turn, several times, so that a slow spell hits them alike."""
        rounds = [[job() for job in jobs] for _ in range(self.repeats)]
        median = statistics.median
        return [
            Run(median(r.seconds for r in runs), max(r.megabytes for r in runs), runs[0].output, median(r.cpu_seconds for r in runs))
            for runs in zip(*rounds)
        ]

    def network(self, nodes: int, degree: float = 18) -> Network:
        edges, positions = self.folder / f"links-{nodes}.txt", self.folder / f"positions-{nodes}.csv"
        return Network(edges, positions, nodes, json.loads(measure([*PEERS, "network", edges, positions, nodes, degree]).output)["links"])

    def sweep(self, settings: str, workers: int = 1, kernel: str = "", binary: Path | None = None, flags: Sequence[str] = ()) -> Job:
        """Return a job whose output is the last mean of each metric, as JSON. Semicolons set the settings apart."""

        def job() -> Run:
            with tempfile.TemporaryDirectory(dir=self.folder) as out:
                config = Path(out, "sweep.toml")
                config.write_text(settings.replace("; ", "\n"))
                options = [flag.format(out=out) for flag in flags or ["--no-cache"]]
                command = [binary or self.runexp, "run", config, "--out", out, "--workers", workers, *options]
                run = measure(command, workers, FIEDLER_KERNEL=kernel)
                with Path(out, "sweep.csv").open() as results:
                    run.output = json.dumps({row["metric"]: float(row["mean"] or "nan") for row in csv.DictReader(results)})
                return run

        return job

    def race(self, method: str, network: Network, iterations: int, times: int, others: Sequence[tuple[str, Path | None]] = ()) -> str:
        """Return a row for NumPy and runexp, which does that many times the runs, and then for other kernels and binaries."""
        name, p, settings = METHODS[method]

        def peer() -> Run:
            run = measure([*PEERS, method, network.edges, p, RUNS, iterations])
            return Run(json.loads(run.output)["seconds"], run.megabytes, run.output)

        sides = [(kernel, binary, max(times // 4, 1) if kernel == "portable" else times) for kernel, binary in [("", None), *others]]
        jobs = [self.sweep(f"{network.settings(iterations, n * RUNS, p)}; {settings}", 1, kernel, binary) for kernel, binary, n in sides]
        numpy, *ours = self.medians(peer, *jobs)
        check_agreement(ours[0], numpy)
        work = network.links * RUNS * json.loads(numpy.output).get("rounds", iterations) / 1e9
        seconds = [run.seconds / n for run, (_, _, n) in zip(ours, sides)]
        cells = " | ".join(f"**{numpy.seconds / s:.1f}×** ({s / work:.2f} ns)" for s in seconds)
        return f"{name} | {network.nodes} | {network.links:,} | {iterations:,} | {times * RUNS:,} | {numpy.seconds / work:.2f} ns | {cells}"

    def numpy(self) -> None:
        """Against NumPy

        Times are per link, run and round. NumPy has 128 runs in one array, and would take more in turn.
        The portable kernel does a quarter of the runs."""
        header = f"Method | Nodes | Links | Iterations | Runs | NumPy | {self.kernels[0]}"
        others: list[tuple[str, Path | None]] = [(kernel, None) for kernel in self.kernels[1:]]
        others += [("", self.older)] if self.older else []
        sizes = [(self.small, 20_000, 12), (self.large, 1000, 8), (self.small, 2000, 1)]
        table(
            header + "".join(f" | {kernel or 'Older binary'}" for kernel, _ in others),
            [self.race("sweep", network, iterations, times, others) for network, iterations, times in sizes],
        )
        rows = [self.race("packet", self.small, 5000, 16), self.race("packet", self.large, 250, 8)]
        table(header, rows + [self.race("distributed", self.small, 200, 16), self.race("distributed", self.large, 5, 8)])

    def cost(self, case: Case, network: Network, starter: Path) -> list[Job]:
        """Return jobs of one batch and of several, whose difference leaves out the start-up and the exact values."""
        source = f"network.positions = {quoted(network.positions)}; network.radius = 12"
        settings = case.settings.format(python=quoted(sys.executable), starter=quoted(starter), trace=quoted(network.trace()))
        settings += f"; iterations = {case.iterations}; links.p = {P}; record.samples = 1; {'' if 'network.trace' in settings else source}"
        flags = ["--no-cache", "--format", "none", "--allow-exec"]
        return [self.sweep(f"runs = {LANES * n}; {settings}", flags=flags) for n in (1, 1 + self.batches(case, network))]

    @staticmethod
    def batches(case: Case, network: Network) -> int:
        return max(1, round(6e7 / (network.links * case.guess * case.iterations)))

    def costs(self) -> None:
        """The cost of every method and scenario

        The CPU time of a step of eight runs, and its ratio to that of Table 1 on independent links. Each row changes only
        what it names, and is the difference between a sweep of one batch and one of more. So it leaves out what all runs
        share, and includes what a run solves at its end: the result of `counted`, and the exact value at its own power."""
        starter = self.folder / "starter.py"
        starter.write_text(measure([self.runexp, "new", "python"]).output)
        columns = []
        for network in self.small, self.large:
            runs = self.medians(*(job for case in CASES for job in self.cost(case, network, starter)))
            steps = [json.loads(run.output).get("rounds", case.iterations * case.steps) for case, run in zip(CASES, runs[1::2])]
            seconds = [
                (more.cpu_seconds - one.cpu_seconds) / self.batches(case, network) / count
                for case, one, more, count in zip(CASES, runs[::2], runs[1::2], steps)
            ]
            columns.append([f"**{s / seconds[0]:,.1f}×** ({s * 1e6:,.{2 if s < 1e-5 else 0}f} µs)" for s in seconds])
        header = " | ".join(f"{network.nodes} nodes, {network.links:,} links" for network in (self.small, self.large))
        table(f"Method or scenario | {header}", [" | ".join(row) for row in zip((case.name for case in CASES), *columns)])

    def workers(self) -> None:
        """Two cores

        Workers share out batches of eight runs. A core that has no batch helps with the draws and the product of a large one."""
        huge, rows = self.network(30_000), []
        for network, runs, iterations in [(self.small, RUNS, 300_000), (self.large, RUNS, 8000), (huge, 16, 1000), (huge, 8, 3000)]:
            settings = network.settings(iterations, runs)
            older = [self.sweep(settings, 2, binary=self.older)] if self.older else []
            one, two, *others = self.medians(self.sweep(settings), self.sweep(settings, 2), *older)
            if one.output != two.output:
                raise RuntimeError(f"one core gives {one.output}, and two give {two.output}")
            times = f"{one.seconds:.2f} s | {two.seconds:.2f} s | **{one.seconds / two.seconds:.2f}×**"
            rows.append(f"{network.nodes:,} | {runs} | {iterations:,} | {times}" + "".join(f" | {r.seconds:.2f} s" for r in others))
        table("Nodes | Runs | Iterations | One core | Two cores | Gain" + " | Older binary on two" * bool(self.older), rows)

    def scaling(self) -> None:
        """Scaling"""
        base, large, huge = self.large, self.network(3800), self.network(37_000)
        changes = {
            "10× the runs": base.settings(20_000, 10 * LANES),
            "10× the iterations": base.settings(200_000, LANES),
            f"{large.links / base.links:.1f}× the links ({large.nodes:,} nodes)": large.settings(20_000, LANES),
            f"{huge.links / base.links:.0f}× the links ({huge.nodes:,} nodes), a tenth of the iterations": huge.settings(2000, LANES),
        }
        first, *others = self.medians(*map(self.sweep, [base.settings(20_000, LANES), *changes.values()]))
        rows = [f"400 nodes, {LANES} runs, 20,000 iterations | {first.seconds:.2f} s | {first.megabytes:.0f} MB"]
        rows += [f"{name} | {r.seconds / first.seconds:.1f}× | {r.megabytes:.0f} MB" for name, r in zip(changes, others)]
        table("Sweep | Time | Peak memory", rows)

    def cache(self) -> None:
        """The cache

        A machine drifts by more than the cache costs, so the two commands run at once on one core."""
        rows = []
        for network, iterations, runs in [(self.small, 2000, 16_000), (self.large, 10_000, 80)]:
            settings = network.settings(iterations, runs)
            jobs = [self.sweep(settings), self.sweep(settings, flags=["--cache", "{out}/cache"])]
            with ThreadPoolExecutor() as pool:
                pairs = [[run.result().cpu_seconds for run in [pool.submit(job) for job in jobs]] for _ in range(self.repeats)]
            seconds, added = statistics.median(plain for plain, _ in pairs), [cold / plain - 1 for plain, cold in pairs]
            spread = f"{min(added):+.1%} to {max(added):+.1%}"
            rows.append(f"{network.nodes} | {runs:,} | {seconds:.1f} s | **{statistics.median(added):+.1%}** | {spread}")
        table("Nodes | Runs | CPU time without a cache | Added by an empty cache | Range", rows)

    def reproduce(self) -> None:
        """The reproduction

        Already built, with no cache and two workers, and timed once."""
        command = [self.runexp, "reproduce", "--no-cache", "--workers", 2, "--out", self.folder / "figures"]
        runs = {"Everything": measure(command, 2), "Figures 1–11": measure([*command, "fig"], 2)}
        table("Reproduction | Time | Peak memory", [f"{name} | {r.seconds:.1f} s | {r.megabytes:.0f} MB" for name, r in runs.items()])

    def analyze(self) -> None:
        """One large network"""
        bench_solver.report(self.runexp, self.folder, self.repeats, self.spectra)


def main() -> None:
    parts = ["numpy", "costs", "workers", "scaling", "cache", "reproduce", "analyze"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; the default is all")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    parser.add_argument("--older", type=Path, metavar="RUNEXP", help="an older binary, to time beside this one")
    parser.add_argument("--spectra", type=Path, metavar="PROGRAM", help="a further peer of analyze; see bench_solver.py")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.repeats, args.older and args.older.resolve(), args.spectra and args.spectra.resolve())
        for part in args.parts or parts:
            print_table, began = getattr(bench, part), time.perf_counter()
            print(f"\n## {inspect.getdoc(print_table)}", flush=True)  # the docstring is the heading and the caption
            print_table()
            print(f"{part} took {time.perf_counter() - began:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
