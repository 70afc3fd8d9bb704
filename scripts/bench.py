#!/usr/bin/env python3
"""Measure runexp beside NumPy and SciPy, and print the tables of docs/performance.md.

Needs Go, and Python with NumPy and SciPy (on Debian: python3-scipy, libopenblas0-pthread).
Times are wall-clock medians. runexp is timed as a whole process, figures included; its
peers without start-up or reading. Run it on a machine that is otherwise idle.
"""

import argparse
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
P, RUNS = 0.8, 128

# The kernel starts a child's peak memory at its parent's, so NumPy stays out of this process.
GEOMETRIC_GRAPH = """
import sys, numpy as np
from scipy import sparse, spatial
nodes, degree = int(sys.argv[2]), float(sys.argv[3])
for seed in range(1000):
    points = np.random.default_rng(seed).random((nodes, 2))
    links = spatial.cKDTree(points).query_pairs((degree / np.pi / nodes) ** 0.5, output_type="ndarray")
    adjacency = sparse.coo_matrix((np.ones(len(links)), links.T), (nodes, nodes))
    if sparse.csgraph.connected_components(adjacency, directed=False)[0] == 1:
        break
np.savetxt(sys.argv[1], links, fmt="%d")
print(len(links))
"""


@dataclass
class Cost:
    seconds: float
    megabytes: float
    output: str
    cpu_seconds: float = 0


@dataclass
class Network:
    path: Path
    nodes: int
    links: int


def measure(command: Sequence[object], **env: str) -> Cost:
    """Run a command once."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS")}
    environment |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"} | env
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=out, stderr=errors, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, status
        out.seek(0)
        errors.seek(0)
        if status != 0:
            raise RuntimeError(f"{command} failed:\n{errors.read()}")
        return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 976.6), out.read(), usage.ru_utime + usage.ru_stime)


def keep_to_one_core() -> None:
    """Pin this thread and the commands that it starts, where the system can."""
    if sys.platform == "linux":
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def table(header: str, rows: Sequence[str]) -> None:
    print(f"\n| {header} |\n{'|---' * (header.count('|') + 1)}|")
    print("\n".join(f"| {row} |" for row in rows), flush=True)


class Bench:
    def __init__(self, folder: Path, peers: Path, repeats: int) -> None:
        self.folder, self.peers, self.repeats = folder, peers, repeats
        self.runexp = folder / "runexp"
        subprocess.run(["go", "build", "-o", self.runexp, "./cmd/runexp"], cwd=ROOT, check=True)
        print(measure([self.runexp, "version"]).output)

    def medians(self, *jobs: Callable[[], Cost]) -> list[Cost]:
        """Run the jobs in turn, several times, so that a slow spell hits them alike."""
        rounds = [[job() for job in jobs] for _ in range(self.repeats)]
        return [
            Cost(statistics.median(c.seconds for c in costs), max(c.megabytes for c in costs), costs[0].output)
            for costs in zip(*rounds)
        ]

    def network(self, nodes: int, degree: float) -> Network:
        path = self.folder / f"links-{nodes}-{degree}.txt"
        return Network(path, nodes, int(measure([sys.executable, "-c", GEOMETRIC_GRAPH, path, nodes, degree]).output))

    def peer(self, *args: object) -> Callable[[], Cost]:
        def job() -> Cost:
            cost = measure([sys.executable, self.peers, *args])
            return Cost(json.loads(cost.output)["seconds"], cost.megabytes, cost.output)

        return job

    def sweep(
        self, network: Network, iterations: int, runs: int = RUNS, workers: int = 1, kernel: str = "", cache: bool = False
    ) -> Callable[[], Cost]:
        def job() -> Cost:
            with tempfile.TemporaryDirectory(dir=self.folder) as out:
                config = Path(out, "sweep.toml")
                config.write_text(f"runs = {runs}\niterations = {iterations}\nlinks.p = {P}\nnetwork.file = '{network.path}'\n")
                flags = ["--cache", Path(out, "cache")] if cache else ["--no-cache"]
                cost = measure([self.runexp, "run", config, "--out", out, "--workers", workers, *flags], FIEDLER_KERNEL=kernel)
                with Path(out, "sweep.csv").open() as results:
                    cost.output = [row["mean"] for row in csv.DictReader(results) if row["metric"] == "estimate"][-1]
                return cost

        return job

    def kernels(self) -> list[str]:
        names = ["avx512", "avx2", "portable"]
        version = measure([self.runexp, "version"]).output
        return names[next(i for i, name in enumerate(names) if name in version) :]

    def numpy(self) -> None:
        small, large, rows = self.network(20, 9), self.network(400, 18), []
        for network, iterations in [(small, 200_000), (large, 10_000), (small, 2000), (large, 2000)]:
            peer, *ours = self.medians(
                self.peer("sweep", network.path, P, RUNS, iterations),
                *(self.sweep(network, iterations, kernel=kernel) for kernel in self.kernels()),
            )
            estimate = json.loads(peer.output)["estimate"]
            if abs(float(ours[0].output) / estimate - 1) > 0.1:
                raise RuntimeError(f"runexp estimates {ours[0].output} and its peer {estimate}")
            work = network.links * RUNS * iterations / 1e9
            cells = [f"**{peer.seconds / c.seconds:.1f}×** ({c.seconds / work:.2f} ns)" for c in ours]
            rows.append(f"{network.nodes} | {network.links:,} | {iterations:,} | {peer.seconds / work:.2f} ns | " + " | ".join(cells))
        table("Nodes | Links | Iterations | NumPy | " + " | ".join(self.kernels()), rows)

    def workers(self) -> None:
        rows = []
        for network, iterations in [(self.network(20, 9), 2_000_000), (self.network(400, 18), 100_000)]:
            one, two = self.medians(self.sweep(network, iterations), self.sweep(network, iterations, workers=2))
            rows.append(f"{network.nodes} | {one.seconds:.2f} s | {two.seconds:.2f} s | **{one.seconds / two.seconds:.2f}×**")
        table("Nodes | One worker | Two workers | Gain", rows)

    def scaling(self) -> None:
        base, large, huge = self.network(400, 18), self.network(3800, 18), self.network(37_000, 18)
        changes = {
            "10× the runs": self.sweep(base, 20_000, runs=10 * RUNS),
            "10× the iterations": self.sweep(base, 200_000),
            f"{large.links / base.links:.1f}× the links ({large.nodes:,} nodes)": self.sweep(large, 20_000),
            f"{huge.links / base.links:.0f}× the links ({huge.nodes:,} nodes), a tenth of the iterations": self.sweep(huge, 2000),
        }
        first, *others = self.medians(self.sweep(base, 20_000), *changes.values())
        rows = [f"400 nodes, {RUNS} runs, 20,000 iterations | {first.seconds:.2f} s | {first.megabytes:.0f} MB"]
        rows += [f"{name} | {c.seconds / first.seconds:.1f}× | {c.megabytes:.0f} MB" for name, c in zip(changes, others)]
        table("Sweep | Time | Peak memory", rows)

    def cache(self) -> None:
        rows = []
        for network, iterations, runs in [(self.network(20, 9), 2000, 200_000), (self.network(400, 18), 20_000, 800)]:
            jobs = [self.sweep(network, iterations, runs), self.sweep(network, iterations, runs, cache=True)]
            # A shared machine's cores drift by more than the cache costs, so each pair takes turns on one core.
            with ThreadPoolExecutor(initializer=keep_to_one_core) as pool:
                pairs = [[run.result().cpu_seconds for run in [pool.submit(job) for job in jobs]] for _ in range(self.repeats)]
            seconds, added = statistics.median(plain for plain, _ in pairs), [cold / plain - 1 for plain, cold in pairs]
            spread = f"{min(added):+.1%} to {max(added):+.1%}"
            rows.append(f"{network.nodes} | {runs:,} | {seconds:.1f} s | **{statistics.median(added):+.1%}** | {spread}")
        table("Nodes | Runs | CPU time without a cache | Added by an empty cache | Range", rows)

    def reproduce(self) -> None:
        command = [self.runexp, "reproduce", "--no-cache", "--workers", 2, "--out", self.folder / "figures"]
        whole, paper = self.medians(lambda: measure(command), lambda: measure([*command, "fig"]))
        rows = [f"{name} | {c.seconds:.1f} s | {c.megabytes:.0f} MB" for name, c in [("Everything", whole), ("Figures 1–11", paper)]]
        table("Reproduction | Time | Peak memory", rows)

    def analyze(self) -> None:
        network, million = self.network(100_000, 18), self.network(1_000_000, 18)
        peer, ours = self.medians(self.peer("exact", network.path), lambda: measure([self.runexp, "analyze", "--json", network.path]))
        answers = [json.loads(cost.output)["lambda2"] for cost in (ours, peer)]
        if abs(answers[0] / answers[1] - 1) > 1e-7:
            raise RuntimeError(f"runexp and its peer disagree: {answers}")
        alone = measure([self.runexp, "analyze", million.path])
        table(
            "Nodes | Links | SciPy's solve | `runexp analyze` | Peak memory",
            [
                f"100,000 | {network.links:,} | {peer.seconds:.1f} s | {ours.seconds:.1f} s, **{peer.seconds / ours.seconds:.1f}×**"
                f" | {ours.megabytes:.0f} MB",
                f"1,000,000 | {million.links:,} | not run | {alone.seconds:.1f} s | {alone.megabytes:.0f} MB",
            ],
        )


def main() -> None:
    parts = ["numpy", "workers", "scaling", "cache", "reproduce", "analyze"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; the default is all")
    parser.add_argument("--peers", type=Path, default=ROOT / "scripts/peers.py", help="another program with the same arguments")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), args.peers, args.repeats)
        for part in args.parts or parts:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
