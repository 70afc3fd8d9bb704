"""An estimator of the algebraic connectivity for runexp. Edit the class Estimator.

Save this file as mine.py beside a config such as the following, then `runexp run mine.toml --allow-exec`.

    experiment = "estimate"
    runs = 16

    [network]
    nodes = 20
    radius = 12

    [links]
    p = 0.8

    [estimator]
    command = ["python3", "mine.py"]
    epsilon0 = 0.4

    [estimator.params]
    epsilon0 = 0.4

    [sweep]
    "estimator.method" = ["spi", "external"]

Standard output carries the replies, so print with file=sys.stderr. docs/protocol.md describes the messages.
"""

from __future__ import annotations

import json
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Estimator:
    """Table 1 of the paper, for several runs at once: x has a row for each run, and z an entry."""

    def __init__(self, x: Array, y: Array, z: Array | None, params: dict[str, Any], random: np.random.Generator) -> None:
        """Start from x. On a restart z is the last estimate; y is uniform from 0 to 1, as the built-in methods have it."""
        self.epsilon0, self.gamma = params.get("epsilon0", 0.4), params.get("gamma", 0.51)
        self.alpha0, self.beta = params.get("alpha0", 1.5), params.get("beta", 0.51)
        self.epsilon_bar = params.get("epsilon_bar", 0.1)
        self.x = x
        self.z = (1 - y) / self.epsilon_bar if z is None else z

    def step(self, k: int, links: Links) -> None:
        """Take step k, counted from 0, on the links that are on in it."""
        x, lx = self.x, links.laplacian(self.x)
        centred = x - x.mean(axis=1, keepdims=True)
        quotient = (x * (centred - self.epsilon_bar * lx)).sum(axis=1) / (x * x).sum(axis=1)  # (10)
        self.z = self.z + self.alpha0 / (k + 1) ** self.beta * ((1 - quotient) / self.epsilon_bar - self.z)  # (11), (12)
        x = centred - self.epsilon0 / (k + 1) ** self.gamma * lx
        self.x = x / np.linalg.norm(x, axis=1, keepdims=True)  # (13)


# Nothing below needs editing.


class Links:
    """The possible links i–j. In forward (j hears i) and backward (i hears j), each run has a row: the weight if on, else 0."""

    def __init__(self, ends: NDArray[np.int32], weight: Array, directions: int, runs: int, nodes: int) -> None:
        self.i, self.j = ends.astype(np.intp).T.copy()
        self.weight, self.directions = weight, directions
        self.forward = self.backward = np.zeros((runs, len(weight)))
        run = np.arange(runs)[:, None]
        self._bit = (1 << run).astype(np.uint8)
        self._i, self._j = run * nodes + self.i, run * nodes + self.j

    def draw(self, masks: NDArray[np.uint8]) -> None:
        """Turn to the next step, which has a byte for each link and direction, with a bit for each run."""
        self.forward = self.backward = (masks[:, 0] & self._bit != 0) * self.weight
        if self.directions == 2:
            self.backward = (masks[:, 1] & self._bit != 0) * self.weight

    def laplacian(self, x: Array) -> Array:
        """Return L[k]·x for each row of x."""
        difference = x.take(self._i) - x.take(self._j)
        at_i = np.bincount(self._i.ravel(), (self.backward * difference).ravel(), x.size)
        at_j = np.bincount(self._j.ravel(), (self.forward * difference).ravel(), x.size)
        return (at_i - at_j).reshape(x.shape).astype(np.float64, copy=False)


def receive(dtype: str, *shape: int) -> NDArray[Any]:
    array = np.empty(shape, dtype)
    data = sys.stdin.buffer.read(array.nbytes)
    if len(data) < array.nbytes:
        sys.exit("the input ended within a message")
    array[...] = np.frombuffer(data, dtype).reshape(shape)
    return array


def reply(z: Array, x: Array, runs: int, nodes: int) -> None:
    if np.shape(z) != (runs,) or np.shape(x) != (runs, nodes):
        sys.exit(f"z has the shape {np.shape(z)} and x {np.shape(x)}; they must be {(runs,)} and {(runs, nodes)}")
    sys.stdout.flush()  # so that a stray print is reported at once
    numbers = np.concatenate([z, np.ravel(x)]).astype("<f8")
    sys.stdout.buffer.write(b"fiedler 1 %d\n" % numbers.size + numbers.tobytes())
    sys.stdout.buffer.flush()


def main() -> None:
    if sys.stdin.isatty():
        sys.exit("runexp starts this program; the top of the file says how")
    for line in sys.stdin.buffer:
        message = json.loads(line)
        if message["type"] == "start":
            if message["protocol"] != 1:
                sys.exit("this file speaks version 1 of the protocol; see `runexp new python`")
            runs, nodes = message["runs"], message["nodes"]
            x, y, z = receive("<f8", runs, nodes), receive("<f8", runs), receive("<f8", runs)
            estimator = Estimator(x, y, z if message["warm"] else None, message["params"], np.random.default_rng(message["seed"]))
        elif message["type"] == "links":
            links = Links(receive("<i4", message["links"], 2), receive("<f8", message["links"]), message["directions"], runs, nodes)
        elif message["type"] == "steps":
            for k, masks in enumerate(receive("u1", message["steps"], len(links.weight), links.directions), message["first"]):
                links.draw(masks)
                estimator.step(k, links)
        elif message["type"] == "read":
            reply(estimator.z, estimator.x, runs, nodes)


if __name__ == "__main__":
    main()
