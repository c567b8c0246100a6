from math import pi
from typing import Any

from qiskit.circuit import CircuitInstruction, ClassicalRegister, Parameter, QuantumCircuit, QuantumRegister
from qiskit.circuit.library import RGate, get_standard_gate_name_mapping

from .._gates import Gate, Listing

GATES: dict[str, Any] = {name: gate.base_class for name, gate in get_standard_gate_name_mapping().items()}
GATES |= {"prx": RGate, "gpi": lambda axis: RGate(pi, axis), "gpi2": lambda axis: RGate(pi / 2, axis)}


def convert(listing: Listing) -> QuantumCircuit:
    sizes = listing.registers or {"q": listing.width}
    bits = ClassicalRegister(len(listing.measured), "c")
    circuit = QuantumCircuit(*(QuantumRegister(size, name) for name, size in sizes.items()), bits)
    qubits = list(circuit.qubits)

    def make(gate: Gate) -> CircuitInstruction:
        return CircuitInstruction(GATES[gate.name](*gate.angles), [qubits[q] for q in gate.qubits])

    for instruction in listing.convert(GATES, Parameter, make):
        circuit._append(instruction)  # Qiskit's documented fast path, for operands known to be right
    for bit, qubit in enumerate(listing.measured):
        circuit.measure(qubit, bit)
    return circuit
