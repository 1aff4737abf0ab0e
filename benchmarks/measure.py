"""Timing whole processes, and printing tables."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

GRAPHFERRY = Path(sys.executable).with_name("graphferry")


class Cost(NamedTuple):
    seconds: float
    # Of the largest single process. A child starts from its parent's figure, so this
    # process must stay small: it never loads a graph itself.
    megabytes: float

    def __str__(self) -> str:
        time = f"{self.seconds * 1000:.0f} ms" if self.seconds < 1 else f"{self.seconds:.1f} s"
        return f"{time}, {self.megabytes:,.0f} MB"


def measure(command: Command, repeats: int = 1, statuses: Sequence[int] = (0,)) -> Cost:
    """The quickest of some runs."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
            said = child.stderr.read() if child.stderr else b""
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in statuses:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{said.decode()}")
        unit = 2**20 if sys.platform == "darwin" else 2**10
        costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss / unit))
    return min(costs)


def script(name: str, *arguments: str | Path) -> Command:
    """One of the jobs in `scripts.py`, in a process of its own."""
    return [sys.executable, Path(__file__).with_name("scripts.py"), name, *arguments]


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
