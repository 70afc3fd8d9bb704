"""The NumPy and SciPy programs that bench.py compares runexp with.

    peers.py sweep EDGES P RUNS ITERATIONS    Table 1 with Figure 3's steps, all runs in one array
    peers.py exact EDGES                      λ₂ by shift-invert Lanczos

EDGES has a pair of node numbers, from 0, on each line. The output is JSON, and its
"seconds" leave out start-up and reading. bench.py keeps the BLAS to one thread.
"""

import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh


def read_differences(path: str) -> sparse.csr_matrix:
    """Return the matrix that takes node values to their differences across the links."""
    first, second = np.loadtxt(path, dtype=np.int64, ndmin=2).T
    identity = sparse.identity(max(first.max(), second.max()) + 1, format="csr")
    return identity[first] - identity[second]


def sweep(path: str, p: float, runs: int, iterations: int) -> dict[str, float]:
    spread = read_differences(path)
    gather = spread.T.tocsr()
    if spread.shape[1] <= 32:  # dense products are faster at this size
        spread, gather = spread.toarray(), gather.toarray()
    random = np.random.default_rng(0)
    x = random.uniform(-1, 1, (spread.shape[1], runs))
    z = np.zeros(runs)
    uniform = np.empty((spread.shape[0], runs), dtype=np.float32)

    began = time.perf_counter()
    for step in range(1, iterations + 1):
        x /= np.sqrt(np.einsum("nr,nr->r", x, x))
        flow = spread @ x
        flow *= random.random(dtype=np.float32, out=uniform) < p
        lx = gather @ flow
        decay = step**-0.51
        z += 1.5 * decay * (np.einsum("nr,nr->r", x, lx) - z)
        lx *= 0.4 * decay
        x -= x.mean(axis=0)
        x -= lx
    return {"seconds": time.perf_counter() - began, "estimate": float(z.mean())}


def exact(path: str) -> dict[str, float]:
    differences = read_differences(path)
    laplacian = sparse.csc_matrix(differences.T @ differences)
    began = time.perf_counter()
    smallest = np.sort(eigsh(laplacian, k=3, sigma=-1e-6, return_eigenvectors=False))
    return {"seconds": time.perf_counter() - began, "lambda2": float(smallest[1])}


def main(args: list[str]) -> None:
    if len(args) == 5 and args[0] == "sweep":
        print(json.dumps(sweep(args[1], float(args[2]), int(args[3]), int(args[4]))))
    elif len(args) == 2 and args[0] == "exact":
        print(json.dumps(exact(args[1])))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
