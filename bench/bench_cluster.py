"""simulate on MPI ranks against one process, what surrounds its layers, and tune against the last release."""

import io
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from typing import Any

from common import QWOAC, ROOT, THREADS, print_table, qwoac, run_with_peak

SPREAD = ROOT / "bin" / "qwoac-mpi"
TIMER = ROOT / "bin" / "bench-exact"
CUSTOMERS, VEHICLES = 8, 3
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "oob_tcp_if_include", "lo"]
MPIRUN += ["--mca", "btl", "self,vader"]


def timed(*command: object, threads: int = THREADS) -> tuple[float, dict[str, Any]]:
    """Returns the seconds that a command takes, and the JSON that it prints."""
    start = time.perf_counter()
    done = subprocess.run(
        list(map(str, command)),
        capture_output=True,
        text=True,
        env={**os.environ, "GOMAXPROCS": str(threads)},
    )
    if done.returncode != 0:
        sys.exit(done.stderr)
    return time.perf_counter() - start, json.loads(done.stdout)


def generate(folder: Path, customers: int, vehicles: int, *flags: str) -> Path:
    path = folder / f"{customers}x{vehicles}{''.join(flags)}.vrp"
    qwoac("generate", "--customers", customers, "--vehicles", vehicles, *flags, "-o", path)
    return path


def build_release(folder: Path) -> Path:
    commit = re.findall(r"(?m)^RELEASE +:= (\w+)", (ROOT / "Makefile").read_text())[0]
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as source:
        source.extractall(folder / "release")
    subprocess.run(["make", "--silent", "build"], cwd=folder / "release", check=True)
    return folder / "release" / "bin" / "qwoac"


def speed(instance: Path) -> None:
    """A virtual machine can be slow to hand out long unused memory, so the first run stands apart."""
    simulate: list[object] = ["simulate", instance, "--layers", 4, "--json"]
    on_two_ranks = [*MPIRUN, "--mca", "pml", "ob1", "-n", 2, SPREAD]
    timer = [TIMER, f"-customers={CUSTOMERS}", f"-vehicles={VEHICLES}", "-layers=4", "-repeats=2"]
    first = timed(QWOAC, *simulate, threads=2)
    alone, spread, layers = [], [], []
    for _ in range(3):  # in turn, so that a slow minute of the machine falls on all three
        alone.append(timed(QWOAC, *simulate, threads=2))
        spread.append(timed(*on_two_ranks, *simulate, threads=1))
        layers.append(timed(*timer, threads=2)[1]["seconds"])
    if any(result != first[1] for _, result in spread):
        sys.exit("two ranks and one process disagree")
    best = min(seconds for seconds, _ in alone)
    jobs = {
        "One process of two threads": best,
        "The same, in its first run": first[0],
        "Two ranks of one thread": min(seconds for seconds, _ in spread),
    }
    rows = [
        [job, f"{seconds:.3g}", f"{seconds / best:.2f}", f"{1 - min(layers) / seconds:.0%}"]
        for job, seconds in jobs.items()
    ]
    rows[-1][-1] = ""  # its layers were not timed apart
    print_table(
        f"simulate --layers 4 at n = {CUSTOMERS}, K = {VEHICLES}, unequal vehicles",
        ["Job", "Seconds", "Ratio", "Outside the layers"],
        rows,
    )


def on_ranks(ranks: int, folder: Path, *args: object) -> tuple[int, int]:
    """Returns the highest peak memory of a rank, and the most bytes that one sent by Open MPI's count."""
    counts = Path(tempfile.mkdtemp(dir=folder))
    monitor = {"pml": "ob1,monitoring", "pml_monitoring_enable": 1, "pml_monitoring_enable_output": 3}
    monitor["pml_monitoring_filename"] = counts / "sent"
    settings = [word for name, value in monitor.items() for word in ("--mca", name, value)]
    timed(*MPIRUN, *settings, "-n", ranks, sys.executable, __file__, counts, SPREAD, *args, threads=1)
    peaks = [int(path.read_text()) for path in counts.glob("peak*")]
    sent = [
        sum(map(int, re.findall(r"(?m)^E\t\d+\t\d+\t(\d+) bytes", path.read_text())))
        for path in counts.glob("sent*")
    ]
    if len(peaks) != ranks or len(sent) != ranks:
        sys.exit("not every rank was measured")
    return max(peaks), max(sent)


def footprint(instance: Path, folder: Path) -> None:
    _, alone = run_with_peak(QWOAC, "simulate", instance, "--layers", 2)
    state = 16 * math.factorial(CUSTOMERS) * VEHICLES**CUSTOMERS
    rows = [["1", f"{alone / 1e9:.3g}", "1", "0", "0"]]
    for ranks in (2, 4):
        (_, before), (peak, after) = (
            on_ranks(ranks, folder, "simulate", instance, "--json", "--layers", p) for p in (1, 2)
        )
        figures = [peak / 1e9, peak / alone, (after - before) / 1e9, 2 * state * (ranks - 1) / ranks**2 / 1e9]
        rows.append([str(ranks), *(f"{figure:.3g}" for figure in figures)])
    print_table(
        f"The busiest rank at n = {CUSTOMERS}, K = {VEHICLES}, unequal vehicles",
        ["Ranks", "Peak GB", "Of one process's", "GB sent in a layer", "By the formula"],
        rows,
    )


def tuning(release: Path, folder: Path) -> None:
    rows = []
    for fleet, flags in {"equal": [], "unequal": ["--unequal", "--asymmetric"]}.items():
        tune: list[object] = [
            "tune",
            generate(folder, 7, 2, *flags),
            "--schedule",
            "free",
            "--layers",
            8,
            "--json",
        ]
        (before, old), (after, new) = timed(release, *tune), timed(QWOAC, *tune)
        costs = [f"{result['expectation']:.5f}" for result in (old, new)]
        rows.append([fleet, *costs, f"{before:.3g}", f"{after:.3g}", f"{before / after:.1f}"])
    print_table(
        f"tune --schedule free --layers 8 at n = 7, K = 2, {THREADS} threads",
        ["Vehicles", "The release's expected cost", "Ours", "The release's seconds", "Ours", "Times faster"],
        rows,
    )


def one_vehicle(release: Path, folder: Path) -> None:
    rows, instance = [], generate(folder, 10, 1)
    for walk, flags in {"true": [], "one Trotter step": ["--walk", "trotter"]}.items():
        row = [walk]
        for program in (release, QWOAC):
            start = time.perf_counter()
            _, peak = run_with_peak(program, "simulate", instance, "--layers", 4, *flags)
            row += [f"{peak / 1e6:.0f}", f"{time.perf_counter() - start:.3g}"]
        rows.append(row)
    print_table(
        "simulate --layers 4 at n = 10, K = 1",
        ["Walk", "The release's peak MB", "Seconds", "Our peak MB", "Seconds"],
        rows,
    )


def main() -> None:
    if not shutil.which("mpirun"):
        print("skipped: needs Open MPI")
        return
    subprocess.run(["make", "--silent", "build-mpi"], cwd=ROOT, check=True)
    subprocess.run(["go", "build", "-o", TIMER, "./bench/exact"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        release = build_release(folder)
        instance = generate(folder, CUSTOMERS, VEHICLES, "--unequal", "--asymmetric")
        speed(instance)
        footprint(instance, folder)
        tuning(release, folder)
        one_vehicle(release, folder)


def watch_rank(folder: str, *command: str) -> None:
    """Runs one rank for on_ranks, and leaves its peak memory in the folder."""
    text, peak = run_with_peak(*command)
    print(text, end="")
    (Path(folder) / f"peak{os.environ['OMPI_COMM_WORLD_RANK']}").write_text(str(peak))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        watch_rank(*sys.argv[1:])
    else:
        main()
