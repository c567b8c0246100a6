"""What a compiled circuit should do, by the simulator that uses no gates."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit_aer import AerSimulator

GAMMA, TIME, BETA, SIGMA = -1.1, 0.9, 0.4, 25.0


@dataclass
class Case:
    """A generated instance with unequal vehicles and one-way distances, and fixed angles for it."""

    qwoac: Callable[..., str]
    folder: Path
    customers: int
    vehicles: int
    layers: int = 2

    def __post_init__(self) -> None:
        self.instance = self.folder / "instance.vrp"
        size = ["--customers", self.customers, "--vehicles", self.vehicles]
        self.qwoac("generate", *size, "--unequal", "--asymmetric", "-o", self.instance)
        self.flags = ["--penalty", 20, "--layers", self.layers, "--sigma", SIGMA]
        self.schedule = ["--gamma", GAMMA, "--time", TIME, "--beta", BETA]

    def compile(self, *flags: object, parametric: bool = False) -> str:
        """Returns the text of the circuit, unchecked: here the other tool is the judge."""
        path = self.folder / "circuit.qasm"
        angles = ["--parametric"] if parametric else self.schedule
        self.qwoac("compile", self.instance, *self.flags, *angles, *flags, "--no-verify", "-o", path)
        return path.read_text()

    def inputs(self) -> dict[str, float]:
        """Returns each layer's angles by the schedule of the paper's Eqs. 13 and 14."""
        ramp = np.linspace(BETA, 1, self.layers) if self.layers > 1 else np.ones(1)
        gammas = {f"gamma_{i:02}": float(GAMMA / SIGMA * x) for i, x in enumerate(ramp, 1)}
        return gammas | {f"time_{i:02}": float(TIME * x) for i, x in enumerate(ramp[::-1], 1)}

    def amplitudes(self) -> dict[int, complex]:
        """Returns the final state, by the value of the classical register."""
        path = self.folder / "amplitudes.json"
        self.qwoac(
            "simulate", self.instance, *self.flags, *self.schedule, "--walk=trotter", "--amplitudes", path
        )
        return {int(bits, 2): complex(*z) for bits, z in json.loads(path.read_text())["amplitudes"].items()}

    def assert_state(self, state: np.ndarray, measured: list[int]) -> None:
        """Checks a whole state vector, whose index has qubit 0 lowest, up to global phase.

        Bit i reads qubit measured[i], and every other qubit must have returned to 0.
        """
        want = np.zeros(len(state), complex)
        for value, amplitude in self.amplitudes().items():
            want[sum((value >> bit & 1) << qubit for bit, qubit in enumerate(measured))] = amplitude
        phase = np.exp(1j * np.angle(np.vdot(want, state)))
        assert np.abs(state - phase * want).max() < 1e-9


def aer_state(circuit: QuantumCircuit) -> tuple[np.ndarray, list[int]]:
    """Returns Aer's state vector before the measurements, and the qubit that each bit reads."""
    source = {op.clbits[0]: circuit.find_bit(op.qubits[0]).index for op in circuit.data if op.clbits}
    basis = ["cx", "cz", "ccx", "rz", "ry", "rx", "p", "sx", "x", "h"]
    gates = transpile(
        circuit.remove_final_measurements(inplace=False), basis_gates=basis, optimization_level=0
    )
    gates.save_statevector()
    result = AerSimulator(method="statevector", max_parallel_threads=1).run(gates).result()
    return np.asarray(result.get_statevector()), [source[bit] for bit in circuit.clbits]
