"""How soon forecast and Aer's noisy shots reach the same sampling error, at n = 5 and K = 2.

Both get the same file, the same noise and all cores. Aer is timed in each of its methods that can hold
the circuit, without its set-up, and the fastest counts. forecast is timed whole, with compiling and checking.
"""

import json
import multiprocessing
import tempfile
import time
from pathlib import Path

from common import THREADS, print_table, qwoac
from qiskit import QuantumCircuit, qasm3
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error

RATES = {"two_qubit": 7.9e-4, "one_qubit": 2.5e-5, "readout": 4.8e-4}  # those of Helios
TRAJECTORIES = 1000
LEAST_SECONDS = 20  # for each setting of Aer
MOST_SECONDS = 240  # after which one is given up
SETTINGS: dict[str, dict[str, object]] = {
    "state vector": {"method": "statevector", "precision": "single"},
    "state vector, a shot on each core, fusing 3 qubits": {
        "method": "statevector",
        "precision": "single",
        "max_parallel_shots": THREADS,
        "fusion_max_qubit": 3,
    },
    "state vector, shot branching": {
        "method": "statevector",
        "precision": "single",
        "shot_branching_enable": True,
        "shot_branching_sampling_enable": True,
    },
    "matrix product state": {"method": "matrix_product_state"},
}


def noise_model() -> NoiseModel:
    model, flip = NoiseModel(), RATES["readout"]
    model.add_all_qubit_quantum_error(depolarizing_error(RATES["two_qubit"] * 4 / 3, 2), ["cx"])
    model.add_all_qubit_quantum_error(depolarizing_error(RATES["one_qubit"] * 2, 1), ["sx", "x"])
    model.add_all_qubit_readout_error(ReadoutError([[1 - flip, flip], [flip, 1 - flip]]))
    return model


def seconds_a_shot(circuit: QuantumCircuit, settings: dict[str, object]) -> float:
    """Doubles the shots until a run is long enough to time."""
    simulator, shots = AerSimulator(noise_model=noise_model(), seed_simulator=1, **settings), THREADS
    while True:
        result = simulator.run(circuit, shots=shots).result()
        assert result.success, result.status
        if (seconds := result.results[0].time_taken) >= LEAST_SECONDS:
            return float(seconds / shots)
        shots *= 2


def seconds_or_none(circuit: QuantumCircuit, settings: dict[str, object]) -> float | None:
    """Times a setting in a process of its own, since Aer cannot be interrupted."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(seconds_a_shot, (circuit, settings)).get(MOST_SECONDS)
        except multiprocessing.TimeoutError:
            return None


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        instance, noise = Path(folder, "five.vrp"), Path(folder, "noise.json")
        qwoac("generate", "--customers=5", "--vehicles=2", "-o", instance)
        noise.write_text(json.dumps({"version": 1, **RATES}))
        circuit = qasm3.loads(qwoac("compile", instance, "--target=cx"))
        start = time.perf_counter()
        text = qwoac("forecast", instance, "--noise", noise, "--trajectories", TRAJECTORIES, "--json")
        ours = time.perf_counter() - start
    (row,) = json.loads(text)["rows"]

    aer = {name: seconds_or_none(circuit, settings) for name, settings in SETTINGS.items()}
    title = f"Aer's noisy shots on {row['qubits']} qubits and {row['two_qubit']} CX, {THREADS} threads"
    cells = [[name, f"{seconds:.3g}" if seconds else "given up"] for name, seconds in aer.items()]
    print_table(title, ["Method", "Seconds a shot"], cells)
    table = []
    for key, share in ("valid_fraction", 1), ("p_optimal", 1), ("p_optimal_valid", row["valid_fraction"]):
        chance, error = row[key], row[key + "_error"]
        shots = chance * (1 - chance) / error**2 / share  # a binomial count, of that share of the shots
        theirs = shots * min(filter(None, aer.values()))
        figure = f"{chance:.4f} ± {error:.1e}"
        table.append(
            [f"`{key}`", figure, f"{ours:.1f}", f"{shots:,.0f}", f"{theirs:,.0f}", f"{theirs / ours:,.0f}"]
        )
    head = ["Figure", "Value", "forecast, s", "Shots for that error", "Aer at its fastest, s", "Ratio"]
    print_table(f"The same sampling error as {TRAJECTORIES} trajectories", head, table)


if __name__ == "__main__":
    main()
