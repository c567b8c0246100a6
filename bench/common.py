"""What the benchmarks share: the built program, public instances, timing and tables."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
QWOAC = ROOT / "bin" / "qwoac"
THREADS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def qwoac(*args: object) -> str:
    """Runs the built program and returns its standard output."""
    done = subprocess.run([QWOAC, *map(str, args)], capture_output=True, text=True, cwd=ROOT)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def run_with_peak(*command: object) -> tuple[str, int]:
    """Runs a program, and returns its standard output and its peak memory in bytes."""
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return text, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def shared(name: str) -> Path:
    """Finds a public file kept beside the repository, or skips the benchmark."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        print(f"skipped: needs ../shared/{name}, which is other people's data and not in the repository")
        sys.exit(0)
    return path


def best_seconds(job: Callable[[], object], repeats: int) -> float:
    """Returns the shortest wall time of a job."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def print_table(title: str, head: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Prints a Markdown table, ready for the docs."""
    print(f"\n## {title}\n")
    for row in [head, ["---"] * len(head), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
