#!/usr/bin/env python3
"""Tunes the methods of configs/extensions/ext11-distributed.toml: scripts/tune.py RUNEXP [METHOD...].

Every method gets the same search on each network, on other draws than the figure's. One key or group of keys at a time is
multiplied or divided by its factor, for as long as that lowers the score by 5%, until none does. The score is the geometric mean
of the MSE at 20 budgets from 1,000 to 10,000 scalars. It takes about five minutes of CPU time.
"""

import csv
import math
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

BUDGETS = [1000 * 10 ** (i / 19) for i in range(20)]
RADIUS = {20: 10, 200: 13}
RUNS = {20: 32, 200: 8}
GAIN = 0.95

# For each key, the start at 20 nodes, that at 200, and the factor. The method epochs has no keys.
KEYS: dict[str, dict[str, tuple[float, float, float]]] = {
    "distributed": {
        "consensus_step": (0.13, 0.08, 1.2), "epsilon0": (0.2, 0.2, 1.5), "delta1": (0.01, 0.1, 3), "delta2": (0.01, 0.1, 3),
        "gamma": (0.5, 0.5, 1.5), "alpha0": (1, 1, 1.5), "beta": (0.5, 0.5, 1.3), "max_rounds": (100, 100, 2),
    },
    "yang": {
        "euler_step": (0.015, 0.008, 1.3), "k1": (6, 1, 1.5), "k3": (6, 0.8, 1.5), "filter_gain": (8, 1.5, 1.5),
        "k2": (3, 1, 1.5), "kp": (8, 8, 1.3), "ki": (6, 6, 1.3),
    },
    "kempe": {"product_step": (0.015, 0.04, 1.5), "products": (400, 400, 1.5), "push_sum_rounds": (50, 200, 1.5)},
    "flooding": {"sends": (2, 2, 2), "first_flood": (300, 300, 2), "flood_growth": (3, 3, 1.5)},
}
# Keys that also move together, since one alone would make the method unstable.
GROUPS = {"yang": [("k1", "k2", "k3"), ("k1", "k2", "k3", "filter_gain"), ("k1", "k3", "filter_gain"), ("kp", "ki")]}
WHOLE = {"max_rounds", "products", "push_sum_rounds", "sends", "first_flood"}

# Enough to use up the last budget.
ITERATIONS = {"distributed": 600, "yang": 2000, "kempe": 10_000, "flooding": 10_000}

Settings = tuple[tuple[str, float], ...]


@cache
def score(nodes: int, method: str, settings: Settings) -> float:
    """Return infinity for settings that are refused, or under which a run diverges."""
    iterations = ITERATIONS[method]
    if method == "distributed" and nodes > 20:  # where a step takes far more rounds
        iterations //= 3
    lines = [
        f"seed = 2\nruns = {RUNS[nodes]}\niterations = {iterations}\nrecord.samples = 200\nlinks.p = 0.8",
        f"network = {{ nodes = {nodes}, radius = {RADIUS[nodes]}, connected = true, seed = 1 }}\n[estimator]\nmethod = '{method}'",
        *(f"{key} = {value}" for key, value in settings),
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "tune.toml").write_text("\n".join(lines))
        subprocess.run([sys.argv[1], "run", f"{folder}/tune.toml", "--out", folder, "--format", "none"], capture_output=True, check=False)
        data = Path(folder, "tune.csv")
        rows = list(csv.DictReader(data.read_text().splitlines())) if data.exists() else []
    if not rows or any(int(row["runs"]) < RUNS[nodes] for row in rows):
        return math.inf
    scalars, mse, exact = ([float(row["mean"]) for row in rows if row["metric"] == name] for name in ("scalars", "mse", "exact"))
    gains = dict(settings)
    if method == "yang" and min(gains["k1"], gains["k3"] / 1.2) < gains["k2"] * exact[-1]:
        return math.inf  # Its estimate cannot exceed these gains, so the search would turn them into the answer.
    errors = (next((error for sent, error in zip(scalars[::-1], mse[::-1]) if sent <= budget), mse[0]) for budget in BUDGETS)
    return math.exp(sum(map(math.log, errors)) / len(BUDGETS))


def scaled(settings: Settings, keys: tuple[str, ...], factor: float) -> Settings:
    def scale(key: str, value: float) -> float:
        return round(value * factor) if key in WHOLE else float(f"{value * factor:.2g}")

    return tuple((key, scale(key, value) if key in keys else value) for key, value in settings)


def tune(nodes: int, method: str) -> Settings:
    best, before = tuple((key, values[nodes > 20]) for key, values in KEYS[method].items()), None
    while best != before:
        before = best
        for keys in [*((key,) for key in KEYS[method]), *GROUPS.get(method, [])]:
            factor = KEYS[method][keys[0]][2]
            for step in (factor, 1 / factor):
                while score(nodes, method, scaled(best, keys, step)) < GAIN * score(nodes, method, best):
                    best = scaled(best, keys, step)
    return best


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for nodes in RADIUS:
        for method in sys.argv[2:] or KEYS:
            score.cache_clear()
            best = tune(nodes, method)
            found = ", ".join(f"{key} = {value}" for key, value in best)
            print(f"{nodes:3} {method:11} {score(nodes, method, best):.2g} after {score.cache_info().currsize} trials: {found}", flush=True)


if __name__ == "__main__":
    main()
