"""Time commands and print Markdown tables, for the benchmarks."""

import math
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    cpu_seconds: float = 0


def attempt(command: Sequence[object], cores: int = 1, limit: float = math.inf, **env: str) -> Run | None:
    """Run a command on some cores. Return None if it is still running after `limit` seconds."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS")}
    environment |= dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "GOMAXPROCS"], str(cores)) | env
    allowed = os.sched_getaffinity(0) if sys.platform == "linux" else set()
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        if allowed:
            os.sched_setaffinity(0, sorted(allowed)[:cores])  # of this thread, for the child to inherit
        process = subprocess.Popen([str(word) for word in command], stdout=out, stderr=errors, env=environment)
        if allowed:
            os.sched_setaffinity(0, allowed)
        timer = threading.Timer(min(limit, threading.TIMEOUT_MAX), process.kill)
        timer.start()
        try:
            _, process.returncode, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - began
        out.seek(0)
        errors.seek(0)
        if process.returncode == 0:
            return Run(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 976.6), out.read(), usage.ru_utime + usage.ru_stime)
        if seconds < limit:
            raise RuntimeError(f"{command} failed:\n{errors.read()}")
        return None


def measure(command: Sequence[object], cores: int = 1, **env: str) -> Run:
    """Run a command to its end."""
    run = attempt(command, cores, math.inf, **env)
    assert run is not None
    return run


def table(header: str, rows: Sequence[str]) -> None:
    print(f"\n| {header} |\n{'|---' * (header.count('|') + 1)}|")
    print("\n".join(f"| {row} |" for row in rows), flush=True)
