"""The dense simulator against Qiskit Aer, qsim and Qulacs, on circuits that qwoac compiles.

All four run the same list of gates on the same number of threads. A time covers allocating the
state, fusing and simulating; it leaves out parsing, translating and reading amplitudes back. Ours
keeps x, cx and swap as a relabelling of memory, which reading an amplitude then goes through.
It also skips blocks of zeros, so the circuits that are only one stage start from a state with none.
Every peer's final state must agree with ours, global phase included.

Arguments, if any, choose the circuits whose titles contain one of them.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cirq
import numpy as np
import qsimcirq
import qulacs
from common import ROOT, THREADS, best_seconds, print_table, qwoac
from qiskit import QuantumCircuit
from qiskit.circuit.library import CCXGate, UnitaryGate, get_standard_gate_name_mapping
from qiskit_aer import AerSimulator

TARGET = 1.5  # times Aer's speed
REPEATS = 3  # each simulator's time is the shortest of so many runs,
PATIENCE = 1.0  # but a peer is not run again once it has taken this many seconds
AMPLITUDE_BYTES = 16
STANDARD_GATES = get_standard_gate_name_mapping()

Amplitudes = Any  # a NumPy array, in which qubit q is bit q of the index
Gate = tuple[Any, list[int]]  # a Qiskit gate and its qubits


@dataclass(frozen=True)
class Case:
    title: str
    customers: int
    vehicles: int
    flags: str
    spread: bool = False  # start from a state with no zeros, which ours cannot skip


CASES = [
    Case("whole, direct separator, n = 6, K = 1", 6, 1, "--phase direct"),
    Case("qubitized walks, n = 3, K = 2", 3, 2, "--only mixer --walk qubitized", spread=True),
    Case("whole, sorted separator, n = 4, K = 1", 4, 1, "--phase sorted"),
    Case("sorted separator, n = 4, K = 1", 4, 1, "--only phase --phase sorted --target cx", spread=True),
    Case("whole, direct separator, n = 5, K = 2", 5, 2, "--phase direct --target cx"),
    Case("walks, n = 6, K = 2", 6, 2, "--only mixer --max-qubits 24", spread=True),
    Case("walks, n = 5, K = 3", 5, 3, "--only mixer", spread=True),
]


@dataclass
class Run:
    width: int
    gates: list[Gate]
    seconds: float
    traffic: int
    state: Amplitudes


def qiskit_gate(name: str, angles: list[float]) -> Any:
    """No peer knows margolus, so they get it as one matrix, which is cheaper for them than its parts."""
    if name == "margolus":
        return UnitaryGate(CCXGate().to_matrix() * [1, 1, 1, 1, 1, 1, -1, 1])
    return STANDARD_GATES[name].base_class(*angles)


def run_ours(case: Case, helper: Path) -> Run:
    instance, file = helper.with_name("instance.vrp"), helper.with_name("circuit.qasm")
    qwoac("generate", "--customers", case.customers, "--vehicles", case.vehicles, "-o", instance)
    qwoac("compile", instance, "--no-verify", *case.flags.split(), "-o", file)
    command = [str(helper), f"-spread={case.spread}", f"-repeats={REPEATS}", str(file)]
    environment = os.environ | {"GOMAXPROCS": str(THREADS)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        assert process.stdout
        result = json.loads(process.stdout.readline())
        state = np.frombuffer(process.stdout.read(AMPLITUDE_BYTES << result["width"]), "<c16")
    gates = [(qiskit_gate(g["name"], g["angles"]), g["qubits"]) for g in result["gates"]]
    return Run(result["width"], gates, result["seconds"], result["traffic"], state)


def time_aer(run: Run) -> tuple[float, Amplitudes]:
    circuit = QuantumCircuit(run.width)
    for gate, qubits in run.gates:
        circuit.append(gate, qubits)
    circuit.save_statevector()
    simulator = AerSimulator(
        method="statevector", precision="double", fusion_enable=True, max_parallel_threads=THREADS
    )
    result = simulator.run(circuit, shots=1).result()
    assert result.results[0].metadata["fusion"]["applied"]
    return result.results[0].time_taken, np.asarray(result.get_statevector())


def time_qsim(run: Run) -> tuple[float, Amplitudes]:
    order = cirq.LineQubit.range(run.width)[::-1]  # Cirq puts the most significant qubit first
    circuit = qsimcirq.QSimCircuit(
        cirq.Circuit(
            cirq.MatrixGate(gate.to_matrix()).on(*map(cirq.LineQubit, qubits[::-1]))
            for gate, qubits in run.gates
        )
    )
    arguments = {"c": circuit.translate_cirq_to_qsim(order)[0], "s": 0}
    times = []
    for fused in [2, 3, 4]:  # which is fastest depends on the circuit
        options = qsimcirq.QSimOptions(fused, cpu_threads=THREADS, denormals_are_zeros=True)
        start = time.perf_counter()
        state = qsimcirq.qsim.qsim_simulate_fullstate(options.as_dict() | arguments, 0)
        times.append(time.perf_counter() - start)
    return min(times), state.view(np.complex64)


def qulacs_gate(gate: Any, qubits: list[int]) -> Any:
    """Picks the gate that has a kernel of its own, where Qulacs has one."""
    named = {
        "x": "X", "z": "Z", "h": "H", "s": "S", "sdg": "Sdag", "t": "T", "tdg": "Tdag", "sx": "sqrtX",
        "sxdg": "sqrtXdag", "rx": "RotX", "ry": "RotY", "rz": "RotZ", "p": "U1", "cx": "CNOT", "cz": "CZ",
        "swap": "SWAP", "ccx": "TOFFOLI",
    }  # fmt: skip
    if gate.name in named:
        return getattr(qulacs.gate, named[gate.name])(*qubits, *gate.params)
    return qulacs.gate.DenseMatrix(qubits, gate.to_matrix())


def time_qulacs(run: Run) -> tuple[float, Amplitudes]:
    """Leaves out Qulacs's optimiser, which makes these circuits slower."""
    circuit = qulacs.QuantumCircuit(run.width)
    for gate, qubits in run.gates:
        circuit.add_gate(qulacs_gate(gate, qubits))
    start = time.perf_counter()
    state = qulacs.QuantumState(run.width)
    circuit.update_quantum_state(state)
    return time.perf_counter() - start, state.get_vector()


# Each peer, and how far in norm its state may lie from ours.
PEERS = {"Aer": (time_aer, 1e-10), "qsim": (time_qsim, 1e-3), "Qulacs": (time_qulacs, 1e-10)}


def time_peer(name: str, run: Run) -> float:
    simulate, tolerance = PEERS[name]
    times: list[float] = []
    while len(times) < REPEATS and sum(times) < PATIENCE:
        seconds, state = simulate(run)
        times.append(seconds)
    if not (distance := np.linalg.norm(state - run.state)) <= tolerance:
        sys.exit(f"the state from {name} is {distance:.1e} from ours")
    return min(times)


def memory_bandwidth() -> float:
    """Returns the bytes read and written per second when all threads negate 1 GiB in place."""
    array = np.ones(1 << 27)
    parts = np.array_split(array, THREADS)
    with ThreadPoolExecutor(THREADS) as pool:
        seconds = best_seconds(lambda: list(pool.map(np.negative, parts, parts)), 10)
    return 2 * array.nbytes / seconds


def main() -> None:
    bandwidth = memory_bandwidth()
    speeds, traffic, least = [], [], float("inf")
    with tempfile.TemporaryDirectory() as directory:
        helper = Path(directory) / "dense"
        subprocess.run(["go", "build", "-o", helper, "./bench/dense"], cwd=ROOT, check=True)
        for case in CASES:
            if sys.argv[1:] and not any(word in case.title for word in sys.argv[1:]):
                continue
            print(f"{case.title} ...", file=sys.stderr)
            run = run_ours(case, helper)
            peers = {name: time_peer(name, run) for name in PEERS}
            least = min(least, peers["Aer"] / run.seconds)
            ratios = [f"{seconds:.2f} s ({seconds / run.seconds:.1f}×)" for seconds in peers.values()]
            speeds.append([case.title, run.width, len(run.gates), f"{run.seconds:.3f} s", *ratios])
            passes, rate = run.traffic / (2 * AMPLITUDE_BYTES << run.width), run.traffic / run.seconds
            traffic.append([case.title, f"{passes:.1f}", f"{rate / 1e9:.1f}", f"{rate / bandwidth:.0%}"])

    head = ["Circuit", "Qubits", "Gates", "qwoac", "Aer", "qsim (single precision)", "Qulacs"]
    print_table(f"Dense simulation on {THREADS} threads, with each peer's time over ours", head, speeds)
    print(f"\nThe least ratio to Aer is {least:.1f}; the target is {TARGET}.")
    head = ["Circuit", "Passes over the state", "GB/s", "Share of bandwidth"]
    print_table("Memory traffic of the dense simulator", head, traffic)
    print(
        f"\nThe bandwidth is {bandwidth / 1e9:.1f} GB/s, read and written by NumPy negating 1 GiB in place on"
        " all threads. Our traffic is the bytes of state copied to and from the cores' caches, over the"
        " whole run's time. A pass is one read and one write of the state, and applies many gates."
    )


if __name__ == "__main__":
    main()
