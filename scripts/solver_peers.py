"""The networks and the SciPy solvers that bench_solver.py measures runexp with.

    solver_peers.py write FAMILY NODES FILE    write an edge list, or positions, and print its size
    solver_peers.py solve METHOD FILE          λ₂ by shift-invert, lanczos or lobpcg

An edge list has a pair of node numbers, from 0, on each line. The output is JSON, and its
"seconds" leave out start-up and reading.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial
from scipy.sparse.linalg import eigsh, lobpcg

Links = NDArray[np.int64]
Values = NDArray[np.float64]
Random = np.random.Generator

# Of the residual, relative to the eigenvalue. It is about where runexp stops.
TOLERANCE = 1e-7


def planar(nodes: int, random: Random) -> Links:
    """Uniform points in a square, each linked to the 18 that lie within a radius on average."""
    tree = spatial.cKDTree(random.random((nodes, 2)))
    return np.asarray(tree.query_pairs((18 / np.pi / nodes) ** 0.5, output_type="ndarray"))


def expander(nodes: int, random: Random) -> Links:
    """Four random cycles through all nodes."""
    cycles = [random.permutation(nodes) for _ in range(4)]
    return np.concatenate([np.column_stack([cycle, np.roll(cycle, 1)]) for cycle in cycles])


def grid(nodes: int, random: Random) -> Links:
    """A box of nearly equal sides."""
    side = int(nodes ** (1 / 3))
    box = np.arange(side * side * round(nodes / side**2)).reshape(-1, side, side)
    layers = [np.moveaxis(box, axis, 0) for axis in range(3)]
    return np.concatenate([np.column_stack([layer[:-1].ravel(), layer[1:].ravel()]) for layer in layers])


def small_world(nodes: int, random: Random) -> Links:
    """Watts and Strogatz's ring with 8 neighbours a node, and 5% of the links rewired."""
    near = np.repeat(np.arange(nodes), 4)
    far = (near + np.tile(np.arange(1, 5), nodes)) % nodes
    return np.column_stack([near, np.where(random.random(len(far)) < 0.05, random.integers(nodes, size=len(far)), far)])


def power_law(nodes: int, random: Random) -> Links:
    """Barabási and Albert's growth, with 4 links from each new node."""
    ends = [end for node in range(4) for end in (4, node)]
    for node in range(5, nodes):
        targets: set[int] = set()
        while len(targets) < 4:
            targets.add(ends[int(random.random() * len(ends))])
        for target in sorted(targets):
            ends += [node, target]
    return np.reshape(ends, (-1, 2))


FAMILIES: dict[str, Callable[[int, Random], Links]] = {
    "planar": planar, "expander": expander, "3-D grid": grid, "small world": small_world, "power law": power_law,
}


def adjacency(links: Links) -> sparse.csr_matrix:
    """Return the symmetric matrix of ones, without loops and repeats."""
    first, second = links[links[:, 0] != links[:, 1]].T
    one_way = sparse.csr_matrix((np.ones(len(first)), (first, second)), shape=(links.max() + 1,) * 2)
    return (one_way + one_way.T).sign()


def write(family: str, nodes: int, path: str) -> dict[str, int]:
    random = np.random.default_rng(0)
    if family == "positions":  # one to 25 m²
        np.savetxt(path, random.random((nodes, 2)) * 5 * nodes**0.5, fmt="%.4f", delimiter=",", header="x,y", comments="")
        return {"nodes": nodes}
    while True:
        matrix = adjacency(FAMILIES[family](nodes, random))
        if sparse.csgraph.connected_components(matrix)[0] == 1:
            np.savetxt(path, np.column_stack(sparse.triu(matrix).nonzero()), fmt="%d")
            return {"nodes": matrix.shape[0], "links": matrix.nnz // 2}


def by_shift_invert(laplacian: sparse.csr_matrix) -> Values:
    return np.sort(eigsh(laplacian.T, k=3, sigma=-1e-6, tol=TOLERANCE, return_eigenvectors=False))[1:]


def by_lanczos(laplacian: sparse.csr_matrix) -> Values:
    values = np.sort(eigsh(laplacian, k=3, which="SA", ncv=30, tol=TOLERANCE, return_eigenvectors=False))
    return np.asarray(values[values > 1e-10])  # ARPACK may miss the eigenvalue 0


def by_lobpcg(laplacian: sparse.csr_matrix) -> Values:
    """Precondition with the diagonal. The tolerance is absolute here, which favours this peer where λ₂ < 1."""
    nodes = laplacian.shape[0]
    start, jacobi = np.random.default_rng(0).standard_normal((nodes, 2)), sparse.diags(1 / laplacian.diagonal())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the caller checks the answer
        return np.sort(lobpcg(laplacian, start, M=jacobi, Y=np.ones((nodes, 1)), tol=TOLERANCE, maxiter=10_000, largest=False)[0])


METHODS: dict[str, Callable[[sparse.csr_matrix], Values]] = {"shift-invert": by_shift_invert, "lanczos": by_lanczos, "lobpcg": by_lobpcg}


def solve(method: str, path: str) -> dict[str, float]:
    laplacian = sparse.csgraph.laplacian(adjacency(np.loadtxt(path, dtype=np.int64, ndmin=2))).tocsr()
    began = time.perf_counter()
    values = METHODS[method](laplacian)
    return {"seconds": time.perf_counter() - began, "lambda2": float(values[0])}


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", family, nodes, path] if family in [*FAMILIES, "positions"]:
            print(json.dumps(write(family, int(nodes), path)))
        case ["solve", method, path] if method in METHODS:
            print(json.dumps(solve(method, path)))
        case _:
            sys.exit(__doc__)
