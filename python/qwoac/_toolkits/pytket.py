from math import pi
from typing import Any

from pytket.circuit import Bit, Circuit, Node, Op, OpType, Qubit
from sympy import Symbol

from .._gates import Gate, Listing

NAMES = "X Y Z H S Sdg T Tdg SX SXdg Rx Ry Rz CX CZ ECR SWAP CCX GPI GPI2"
GATES = {name.lower(): getattr(OpType, name) for name in NAMES.split()}
GATES |= {"p": OpType.U1, "cp": OpType.CU1, "rzz": OpType.ZZPhase, "prx": OpType.PhasedX}


def convert(listing: Listing) -> Circuit:
    names = [Qubit(name, i) for name, size in listing.registers.items() for i in range(size)]
    qubits = [Node(i) for i in range(listing.width)] if listing.physical else names
    used = set(listing.measured)

    def make(gate: Gate) -> tuple[Op, Any]:
        used.update(gate.qubits)
        half_turns = [angle / pi for angle in gate.angles]
        return Op.create(GATES[gate.name], half_turns), [qubits[q] for q in gate.qubits]

    commands = listing.convert(GATES, Symbol, make)
    circuit = Circuit()
    for q in sorted(used) if listing.physical else range(listing.width):
        circuit.add_qubit(qubits[q])
    circuit.add_c_register("c", len(listing.measured))
    for op, operands in commands:
        circuit.add_gate(op, operands)
    for bit, q in enumerate(listing.measured):
        circuit.Measure(qubits[q], Bit("c", bit))
    return circuit
