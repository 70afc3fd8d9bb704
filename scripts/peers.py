"""The NumPy programs that bench.py compares runexp with, and its networks.

    peers.py sweep EDGES P RUNS ITERATIONS          Table 1 with Figure 3's steps
    peers.py packet EDGES P RUNS ITERATIONS         the same under packet collisions on 15 channels
    peers.py distributed EDGES P RUNS ITERATIONS    Table 2, with at most 50 rounds in a consensus
    peers.py network EDGES POSITIONS NODES DEGREE   writes a connected geometric graph with a radius of 12 m

All runs are in one array. EDGES has a pair of node numbers, from 0, on each line. The output
is JSON, and its "seconds" leave out start-up and reading. bench.py keeps the BLAS to one thread.
"""

import itertools
import json
import sys
import time
from collections.abc import Callable

import numpy as np
import numpy.typing as npt
from scipy import sparse, spatial

Values = npt.NDArray[np.float64]  # by node, and by run in the last axis
Product = Callable[[Values], Values]  # draws L[k], and multiplies by it

EPSILON_BAR, DELTA1, DELTA2, MAX_ROUNDS = 0.1, 0.1, 0.01, 50
CHANNELS, RADIUS = 15, 12
random = np.random.default_rng(0)


class Network:
    """Links as matrices: spread takes values to their differences across the links, and gather adds those up."""

    def __init__(self, path: str, one_way: bool = False) -> None:
        self.first, self.second = np.loadtxt(path, dtype=np.int64, ndmin=2).T
        if one_way:  # the first hears the second
            self.first, self.second = np.r_[self.first, self.second], np.r_[self.second, self.first]
        self.nodes, self.links = max(self.first.max(), self.second.max()) + 1, len(self.first)
        identity = sparse.identity(self.nodes, format="csr")
        self.spread = identity[self.first] - identity[self.second]
        self.gather = (identity[self.first] if one_way else self.spread).T.tocsr()
        if self.nodes <= 32:  # dense products are faster at this size
            self.spread, self.gather = self.spread.toarray(), self.gather.toarray()

    def draw(self, p: float, runs: int) -> npt.NDArray[np.bool_]:
        return random.random((self.links, runs), dtype=np.float32) < p

    def multiply(self, x: Values, on: npt.NDArray[np.bool_]) -> Values:
        flow = self.spread @ x
        flow *= on
        lx: Values = self.gather @ flow
        return lx


def table1(nodes: int, product: Product, runs: int, iterations: int) -> dict[str, float]:
    x, z = random.uniform(-1, 1, (nodes, runs)), np.zeros(runs)
    began = time.perf_counter()
    for step in range(1, iterations + 1):
        x /= np.sqrt(np.einsum("nr,nr->r", x, x))
        lx, mean, decay = product(x), x.mean(axis=0), step**-0.51
        z += 1.5 * decay * (np.einsum("nr,nr->r", x, lx) + nodes / EPSILON_BAR * mean * mean - z)
        lx *= 0.4 * decay
        x -= mean
        x -= lx
    return {"seconds": time.perf_counter() - began, "estimate": float(z.mean())}


def sweep(path: str, p: float, runs: int, iterations: int) -> dict[str, float]:
    net = Network(path)
    return table1(net.nodes, lambda x: net.multiply(x, net.draw(p, runs)), runs, iterations)


def packet(path: str, p: float, runs: int, iterations: int) -> dict[str, float]:
    net = Network(path, one_way=True)
    around = sparse.csr_matrix((np.ones(net.links, dtype=np.int64), (net.first, net.second))) + sparse.identity(net.nodes, dtype=np.int64)

    def product(x: Values) -> Values:
        # Four bits count each channel, so one product counts them all. 16 packets on one are too rare to matter.
        sent = 1 << 4 * random.integers(CHANNELS, size=x.shape)
        counts = around @ sent
        once = counts & ~(counts >> 1 | counts >> 2 | counts >> 3)
        heard = once[net.first]
        heard &= sent[net.second]
        on = heard != 0
        return net.multiply(x, on if p == 1 else on & net.draw(p, runs))

    return table1(net.nodes, product, runs, iterations)


def consensus(net: Network, p: float, step: float, delta: float, values: Values) -> int:
    """Average values[k, node, run] in place, and return the rounds of all runs. A run leaves the array when it has settled."""
    runs, v, rounds = np.arange(values.shape[2]), values.copy(), 0
    unsettled, ends = np.ones(values.shape[1:], dtype=bool), abs(net.gather).astype(np.float32)
    for count in range(1, MAX_ROUNDS + 1):
        on, moved = net.draw(p, len(runs)), np.zeros_like(unsettled)
        for each in v:
            change = net.multiply(each, on)
            change *= step
            moved |= delta * np.abs(each) < np.abs(change)
            each -= change
        unsettled = moved | unsettled & (ends @ on.astype(np.float32) == 0)  # a node that hears nobody keeps its verdict
        rounds += len(runs)
        going = unsettled.any(axis=0) & (count < MAX_ROUNDS)
        if not going.all():
            values[:, :, runs[~going]] = v[:, :, ~going]
            runs, v, unsettled = runs[going], v.compress(going, axis=2), unsettled.compress(going, axis=1)
        if len(runs) == 0:
            break
    return rounds


def distributed(path: str, p: float, runs: int, iterations: int) -> dict[str, float]:
    net = Network(path)
    consensus_step = 1 / (np.bincount(np.r_[net.first, net.second]).max() + 1)
    x, z, rounds = random.uniform(-1, 1, (net.nodes, runs)), np.tile(random.random(runs) / EPSILON_BAR, (net.nodes, 1)), 0
    began = time.perf_counter()
    for step in range(1, iterations + 1):
        mean, decay = x[None].copy(), step**-0.51
        rounds += consensus(net, p, consensus_step, DELTA1, mean)
        lx = net.multiply(x, net.draw(p, runs))
        b, b2 = x - EPSILON_BAR * lx - mean[0], x - 0.4 * decay * lx - mean[0]
        terms = np.stack([x * b, x * x, b2 * b2])
        rounds += runs + consensus(net, p, consensus_step, DELTA2, terms)
        z += 1.5 * decay * ((1 - terms[0] / terms[1]) / EPSILON_BAR - z)
        x = b2 / np.sqrt(np.abs(terms[2]))
    return {"seconds": time.perf_counter() - began, "estimate": float(z.mean()), "rounds": rounds / runs}


def network(edges: str, positions: str, nodes: int, degree: float) -> dict[str, float]:
    for seed in itertools.count():
        points = np.random.default_rng(seed).random((nodes, 2)) * RADIUS * (np.pi * nodes / degree) ** 0.5
        links = spatial.cKDTree(points).query_pairs(RADIUS, output_type="ndarray")
        adjacency = sparse.coo_matrix((np.ones(len(links)), links.T), (nodes, nodes))
        if sparse.csgraph.connected_components(adjacency, directed=False)[0] == 1:
            break
    np.savetxt(edges, links, fmt="%d")
    np.savetxt(positions, points, delimiter=",", header="x,y", comments="")
    return {"links": len(links)}


def main(args: list[str]) -> None:
    methods = {"sweep": sweep, "packet": packet, "distributed": distributed}
    if len(args) == 5 and args[0] in methods:
        print(json.dumps(methods[args[0]](args[1], float(args[2]), int(args[3]), int(args[4]))))
    elif len(args) == 5 and args[0] == "network":
        print(json.dumps(network(args[1], args[2], int(args[3]), float(args[4]))))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
