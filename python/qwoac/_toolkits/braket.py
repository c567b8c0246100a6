from braket.circuits import Circuit, FreeParameter, Instruction, gates

from .._gates import Gate, Listing

NAMES = "X Y Z H S T Rx Ry Rz CZ ECR Swap PRx GPi GPi2"
GATES = {name.lower(): getattr(gates, name) for name in NAMES.split()}
GATES |= {"sdg": gates.Si, "tdg": gates.Ti, "sx": gates.V, "sxdg": gates.Vi, "p": gates.PhaseShift}
GATES |= {"cx": gates.CNot, "ccx": gates.CCNot, "cp": gates.CPhaseShift, "rzz": gates.ZZ}


def convert(listing: Listing) -> Circuit:
    def make(gate: Gate) -> Instruction:
        return Instruction(GATES[gate.name](*gate.angles), gate.qubits)

    circuit = Circuit(listing.convert(GATES, FreeParameter, make))
    if listing.verbatim:
        circuit = Circuit().add_verbatim_box(circuit)
    return circuit.measure(listing.measured) if listing.measured else circuit
