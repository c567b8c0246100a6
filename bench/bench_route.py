"""Routing on heavy-hex and on the square grid, against Qiskit at level 3 and tket."""

import json
import multiprocessing
import statistics
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

from common import THREADS, best_seconds, print_table, qwoac, shared
from pytket import passes
from pytket.architecture import Architecture
from pytket.circuit import OpType
from pytket.qasm import circuit_from_qasm_str
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.exceptions import ExperimentalWarning
from qiskit.transpiler import CouplingMap

DEVICES = {"kingston": "heavy-hex", "miami": "square grid"}
SIZES = [(n, vehicles) for vehicles in (2, 3) for n in range(3, 8)]
TKET_SIZES = [(7, 2), (6, 2), (5, 2), (4, 2), (3, 2)]  # the rest would take it minutes
QISKIT_SEEDS = (0, 1, 2)

Edges = list[list[int]]


def route_with_qiskit(circuit: QuantumCircuit, edges: Edges) -> tuple[int, float]:
    """Returns the fewest two-qubit gates of any seed, and the shortest time of any."""
    options = {
        "coupling_map": CouplingMap(edges),
        "basis_gates": ["cz", "rz", "sx", "x"],
        "optimization_level": 3,
    }
    counts, times = [], []
    for seed in QISKIT_SEEDS:
        start = time.perf_counter()
        routed = transpile(circuit, seed_transpiler=seed, **options)
        times.append(time.perf_counter() - start)
        counts.append(routed.count_ops()["cz"])
    return min(counts), min(times)


def route_with_tket(text: str, devices: dict[str, Edges]) -> dict[str, tuple[int, float]]:
    """Optimises fully and then, for each device, routes and optimises again on its couplers."""
    optimised = circuit_from_qasm_str(text, maxwidth=64)
    start = time.perf_counter()
    passes.FullPeepholeOptimise().apply(optimised)
    first_seconds, results = time.perf_counter() - start, {}
    for name, edges in devices.items():
        routed, architecture = optimised.copy(), Architecture([(a, b) for a, b in edges if a < b])
        start = time.perf_counter()
        for step in (
            passes.DefaultMappingPass(architecture),
            passes.DecomposeSwapsToCXs(architecture),
            passes.KAKDecomposition(allow_swaps=False),
            passes.CliffordSimp(allow_swaps=False),
            passes.SynthesiseTket(),
            passes.AutoRebase({OpType.CZ, OpType.Rz, OpType.SX, OpType.X}),
        ):
            step.apply(routed)
        results[name] = routed.n_2qb_gates(), first_seconds + time.perf_counter() - start
    return results


def mean(ratios: list[float]) -> str:
    return f"{statistics.geometric_mean(ratios):.2f}"


def main(file: Path) -> None:
    instance = shared("instances/pyvrp-vrplib/E-n13-k4.vrp")
    paths = {name: shared(f"devices/conf_{name}.json") for name in DEVICES}
    edges = {name: json.loads(path.read_text())["coupling_map"] for name, path in paths.items()}

    def compile_to_file(size: tuple[int, int], *flags: object) -> None:
        qwoac(
            "compile",
            instance,
            "--customers",
            size[0],
            "--vehicles",
            size[1],
            "--no-verify",
            "-o",
            file,
            *flags,
        )

    flat = {}
    for size in SIZES:
        compile_to_file(size, "--target", "cx")
        flat[size] = qasm3.load_experimental(str(file))  # qasm3.load would take minutes
    with multiprocessing.get_context("spawn").Pool(THREADS) as pool:  # tket uses one core
        jobs = [(qasm2.dumps(flat[size]), edges) for size in TKET_SIZES]
        tket = dict(zip(TKET_SIZES, pool.starmap(route_with_tket, jobs, chunksize=1), strict=True))

    for name, shape in DEVICES.items():
        rows, gate_ratios, time_ratios, tket_ratios = [], [], [], []
        for size in SIZES:
            seconds = best_seconds(partial(compile_to_file, size, "--device", paths[name]), len(QISKIT_SEEDS))
            ours = file.read_text().count("\ncz ")
            qiskit, qiskit_seconds = route_with_qiskit(flat[size], edges[name])
            gate_ratios.append(ours / qiskit)
            time_ratios.append(seconds / qiskit_seconds)
            row = [*size, flat[size].count_ops()["cx"], ours, qiskit, mean(gate_ratios[-1:])]
            row += [round(seconds * 1e3), round(qiskit_seconds * 1e3), mean(time_ratios[-1:]), "", "", ""]
            if size in tket:
                gates, tket_seconds = tket[size][name]
                tket_ratios.append(ours / gates)
                row[-3:] = gates, mean(tket_ratios[-1:]), round(tket_seconds * 1e3)
            rows.append(row)
        rows.append(
            [
                "geometric mean",
                "",
                "",
                "",
                "",
                mean(gate_ratios),
                "",
                "",
                mean(time_ratios),
                "",
                mean(tket_ratios),
                "",
            ]
        )
        head = [
            "n",
            "K",
            "unrouted",
            "qwoac",
            "Qiskit",
            "ratio",
            "qwoac ms",
            "Qiskit ms",
            "ratio",
            "tket",
            "ratio",
            "tket ms",
        ]
        print_table(
            f"Two-qubit gates, one layer of {instance.stem} on {name.title()} ({shape}), {THREADS} cores",
            head,
            rows,
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", ExperimentalWarning)
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "circuit.qasm")
