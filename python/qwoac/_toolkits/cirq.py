from collections.abc import Callable
from math import pi

import cirq
from sympy import Symbol

from .._gates import Gate, Listing

FIXED = {
    name.lower(): getattr(cirq, name) for name in ("X", "Y", "Z", "H", "S", "T", "CX", "CZ", "SWAP", "CCX")
}
FIXED |= {"sdg": cirq.S**-1, "tdg": cirq.T**-1, "sx": cirq.X**0.5, "sxdg": cirq.X**-0.5}

# Cirq has no ecr, so that is written out as the file defines it.
ROTATIONS: dict[str, Callable[..., cirq.Gate]] = {
    "rx": cirq.rx,
    "ry": cirq.ry,
    "rz": cirq.rz,
    "p": lambda angle: cirq.Z ** (angle / pi),
    "cp": lambda angle: cirq.CZ ** (angle / pi),
    "rzz": lambda angle: cirq.ZZ ** (angle / pi),
    "prx": lambda angle, axis: cirq.PhasedXPowGate(exponent=angle / pi, phase_exponent=axis / pi),
    "gpi": lambda axis: cirq.PhasedXPowGate(exponent=1, phase_exponent=axis / pi),
    "gpi2": lambda axis: cirq.PhasedXPowGate(exponent=0.5, phase_exponent=axis / pi),
}


def convert(listing: Listing) -> cirq.Circuit:
    qubits = cirq.LineQubit.range(listing.width)

    def make(gate: Gate) -> cirq.Operation:
        kind: cirq.Gate = ROTATIONS[gate.name](*gate.angles) if gate.angles else FIXED[gate.name]
        return kind.on(*(qubits[q] for q in gate.qubits))

    circuit = cirq.Circuit(listing.convert({*FIXED, *ROTATIONS}, Symbol, make))
    # A key for each bit, as Cirq's own reader of OpenQASM makes them.
    if measurements := [cirq.measure(qubits[q], key=f"c_{bit}") for bit, q in enumerate(listing.measured)]:
        circuit.append(cirq.Moment(measurements))
    return circuit
