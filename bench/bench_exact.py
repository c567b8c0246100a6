"""The exact simulator against SciPy's expm_multiply, and at the paper's largest size."""

import itertools
import json
import math
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeAlias

import numpy as np
from common import ROOT, THREADS, print_table, run_with_peak
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.linalg import expm_multiply

TIMER = ROOT / "bin" / "bench-exact"
VEHICLES = 3
SCIPY_BLOCKS = (4, 8, 32)  # columns per call: small enough for the cache

Amplitudes: TypeAlias = NDArray[np.complex128]  # permutations by assignments


def ours(*flags: str) -> dict[str, Any]:
    """Times the simulator in a process of its own, and adds that process's peak memory."""
    text, peak = run_with_peak(TIMER, f"-vehicles={VEHICLES}", *flags)
    return {**json.loads(text), "peak": peak}


def transposition_graph(perms: list[tuple[int, ...]]) -> csr_array:
    """Returns G_π on the permutations alone, so that SciPy treats the assignments as a block of vectors."""
    index = {perm: i for i, perm in enumerate(perms)}
    pairs = list(itertools.combinations(range(len(perms[0])), 2))
    columns = [index[(*p[:i], p[j], *p[i + 1 : j], p[i], *p[j + 1 :])] for p in perms for i, j in pairs]
    rows: NDArray[np.intp] = np.repeat(np.arange(len(perms)), len(pairs))
    return csr_array((np.full(len(columns), 1 / len(pairs)), (rows, columns)))


def cost_table(run: dict[str, Any], perms: list[tuple[int, ...]]) -> NDArray[np.float64]:
    """Returns the penalised cost of every state."""
    distance, demand, stops = np.array(run["distance"]), np.array(run["demand"]), np.array(perms)
    n = stops.shape[1]
    costs = np.zeros((VEHICLES**n, len(perms)))
    for cost, assignment in zip(costs, itertools.product(range(VEHICLES), repeat=n), strict=True):
        for k in set(assignment):
            vehicle, route = run["fleet"][k], stops[:, np.equal(assignment, k)]
            path = np.pad(route, ((0, 0), (1, 1)))
            cost += vehicle["FixedCost"] + vehicle["UnitCost"] * distance[path[:, :-1], path[:, 1:]].sum(
                axis=1
            )
            cost += run["penalty"] * np.maximum(0, demand[route].sum(axis=1) - vehicle["Capacity"])
    return np.ascontiguousarray(costs.T)


def scipy_walk(generator: csr_array, state: Amplitudes, block: int) -> tuple[Amplitudes, float]:
    """Applies exp(generator) to blocks of columns on all cores, and returns the seconds that took too."""
    blocks = [np.ascontiguousarray(state[:, i : i + block]) for i in range(0, state.shape[1], block)]
    start = time.perf_counter()
    with ThreadPoolExecutor(THREADS) as pool:
        results = list(pool.map(lambda columns: expm_multiply(generator, columns, traceA=0), blocks))
    seconds = time.perf_counter() - start
    return np.hstack(results), seconds


def hamming_walk(state: Amplitudes, n: int, t: float) -> Amplitudes:
    """Applies exp(-itG_a), but for a global phase."""
    tensor = state.reshape(-1, *[VEHICLES] * n)
    for axis in range(1, n + 1):
        tensor = tensor + (np.exp(-1j * t * VEHICLES / (n * (VEHICLES - 1))) - 1) * tensor.mean(
            axis, keepdims=True
        )
    return tensor.reshape(state.shape)


def against_scipy(n: int) -> None:
    run = ours(f"-customers={n}", "-repeats=10")
    perms = list(itertools.permutations(range(1, n + 1)))
    costs, (layer,) = cost_table(run, perms), run["layers"]
    state = np.exp(-1j * layer["gamma"] * costs) / math.sqrt(costs.size)
    generator = -1j * layer["time"] * transposition_graph(perms)

    walked, whole = scipy_walk(generator, state, VEHICLES**n)
    blocked, block = min((scipy_walk(generator, state, size)[1], size) for size in SCIPY_BLOCKS)
    expectation = float(np.sum(np.abs(hamming_walk(walked, n, layer["time"])) ** 2 * costs))
    if not math.isclose(expectation, run["expectation"], rel_tol=1e-11):
        sys.exit(f"SciPy gives an expected cost of {expectation}, and qwoac {run['expectation']}")

    jobs = {
        "qwoac: a whole layer, from the start state": run["seconds"],
        "SciPy: the transposition walk alone, in one call": whole,
        f"SciPy: the same in blocks of {block} columns, on all cores": blocked,
    }
    print_table(
        f"One exact layer at n = {n}, K = {VEHICLES}, unequal vehicles, {THREADS} threads",
        ["Job", "Seconds", "Times qwoac's"],
        [[job, f"{seconds:.3g}", f"{seconds / run['seconds']:.0f}"] for job, seconds in jobs.items()],
    )


def at_scale() -> None:
    rows, base = [], None
    for n, variant, flags in [
        (7, "unequal, true", ["-repeats=3"]),
        (8, "unequal, true", []),
        (8, "unequal, one Trotter step", ["-trotter"]),
        (8, "equal, true", ["-unequal=false"]),
    ]:
        # The first run may also pay a virtual machine for handing out memory that has lain unused.
        runs = [ours(f"-customers={n}", "-layers=4", *flags) for _ in range(2)]
        run = min(runs, key=lambda run: run["seconds"] + run["overhead"])
        unit = run["seconds"] / (4 * math.factorial(n) * VEHICLES**n * math.comb(n, 2))
        base = base or unit
        figures = [run["seconds"], run["overhead"], run["peak"] / 1e9, unit * 1e12, unit / base]
        rows.append([n, variant, *(f"{figure:.3g}" for figure in figures)])
    print_table(
        f"Four exact layers at K = {VEHICLES}, {THREADS} threads",
        [
            "n",
            "Vehicles, walk",
            "Layers, s",
            "Set-up and summary, s",
            "Peak GB",
            "ps per amplitude and swap",
            "Ratio",
        ],
        rows,
    )


if __name__ == "__main__":
    subprocess.run(["go", "build", "-o", TIMER, "./bench/exact"], cwd=ROOT, check=True)
    at_scale()  # first, because a child's peak memory starts from its parent's
    against_scipy(7)
