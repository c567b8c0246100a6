"""Each tool loads its own dialect as it stands, and its own simulator gives the exact state."""

import json
import math
import re

import cirq
import numpy as np
import pytest
from braket.circuits import Circuit
from braket.devices import LocalSimulator
from braket.emulation.local_emulator import LocalEmulator
from braket.emulation.passes.circuit_passes import ConnectivityValidator, GateValidator
from braket.ir.openqasm import Program
from cirq.contrib.qasm_import import circuit_from_qasm
from pytket import Circuit as TketCircuit
from pytket import OpType
from pytket.qasm import circuit_from_qasm_str
from qiskit import qasm2
from reference import Case, aer_state

NATIVES = {
    "braket-ionq": ["gpi", "gpi2", "zz"],
    "braket-iqm": ["prx", "cz"],
    "braket-rigetti": ["rx", "rz", "cz"],
}
BOTH_WAYS = pytest.mark.parametrize("parametric", [False, True], ids=["bound", "parametric"])


@pytest.fixture(scope="module")
def case(qwoac, tmp_path_factory):
    return Case(qwoac, tmp_path_factory.mktemp("dialects"), customers=3, vehicles=2, layers=1)


@pytest.fixture(scope="module")
def little(qwoac, tmp_path_factory):
    """Braket's parser is slow, and its validators need no long circuit."""
    return Case(qwoac, tmp_path_factory.mktemp("little"), customers=2, vehicles=2, layers=1)


def low_bit_first(state):
    """Braket, Cirq and pytket make qubit 0 the highest bit of an index."""
    return np.reshape(state, [2] * (len(state).bit_length() - 1)).T.ravel()


def test_qiskit_strict_qasm2(case):
    case.assert_state(*aer_state(qasm2.loads(case.compile("--target=qasm2"), strict=True)))


@pytest.mark.parametrize(("target", "two_qubit"), [("qasm2", OpType.CX), ("quantinuum", OpType.ZZPhase)])
def test_pytket(case, target, two_qubit):
    loaded = circuit_from_qasm_str(case.compile("--target", target))
    assert loaded.n_2qb_gates() == loaded.n_gates_of_type(two_qubit) > 0
    gates = TketCircuit(loaded.n_qubits)
    for command in loaded:
        if command.op.type != OpType.Measure:
            gates.add_gate(command.op, [loaded.qubits.index(q) for q in command.qubits])
    source = {bit: loaded.qubits.index(q) for q, bit in loaded.qubit_to_bit_map.items()}
    case.assert_state(low_bit_first(gates.get_statevector()), [source[bit] for bit in loaded.bits])


@pytest.mark.parametrize(
    ("target", "parametric"),
    [("qasm2", False), ("cx", False), ("cx", True), ("qasm3", False), ("qasm3", True)],
)
def test_cirq(case, target, parametric):
    loaded = circuit_from_qasm(case.compile("--target", target, parametric=parametric))
    assert cirq.parameter_names(loaded) == set(case.inputs() if parametric else ())
    qubits = sorted(loaded.all_qubits())
    source = {
        cirq.measurement_key_name(op): op.qubits[0]
        for op in loaded.all_operations()
        if cirq.is_measurement(op)
    }
    state = cirq.resolve_parameters(loaded, case.inputs()).final_state_vector(
        qubit_order=qubits, ignore_terminal_measurements=True, dtype=np.complex128
    )
    case.assert_state(low_bit_first(state), [qubits.index(source[f"c_{i}"]) for i in range(len(source))])


@BOTH_WAYS
@pytest.mark.parametrize("target", ["braket", *NATIVES])
def test_braket(case, target, parametric):
    text = case.compile("--target", target, parametric=parametric)
    inputs = case.inputs() if parametric else {}
    sampled = LocalSimulator().run(Program(source=text, inputs=inputs), shots=200).result()
    assert {int(bits[::-1], 2) for bits in sampled.measurement_counts} <= set(case.amplitudes())

    # Braket gives a state only in place of measurements.
    unmeasured = re.sub(r"(?m)^c\[\d+\] = measure .*$", "", text) + "#pragma braket result state_vector\n"
    state = LocalSimulator().run(Program(source=unmeasured, inputs=inputs), shots=0).result().values[0]
    case.assert_state(low_bit_first(state), sampled.measured_qubits)


@pytest.mark.parametrize("target", NATIVES)
def test_braket_emulator_takes_the_verbatim_box(little, target):
    """IonQ couples every pair. The others are given a line, which only a routed file keeps to."""
    loaded = Circuit.from_ir(little.compile("--target", target))
    if target != "braket-ionq":
        line = ConnectivityValidator({q: [q + 1] for q in range(11)}, directed=False)
        with pytest.raises(ValueError, match="connected"):
            line.validate(loaded)
        loaded = Circuit.from_ir(little.compile("--target", target, "--device=line:12"))
        line.validate(loaded)
    GateValidator(native_gates=NATIVES[target]).validate(loaded)
    with pytest.raises(ValueError, match="native"):
        GateValidator(native_gates=NATIVES[target][1:]).validate(loaded)
    gates = [instruction.operator for instruction in loaded.instructions]
    assert all(gate.angle in (math.pi / 2, math.pi) for gate in gates if gate.name == "Rx")
    assert all(0 < gate.angle <= math.pi / 2 for gate in gates if gate.name == "ZZ")


MACHINES = pytest.mark.parametrize("machine", ["garnet", "cepheus"])


@MACHINES
def test_braket_target_has_only_gates_that_each_machine_lists(little, shared, machine):
    capabilities = json.loads(shared(f"devices/braket_{machine}.json").read_text())
    listed = capabilities["action"]["braket.ir.openqasm.program"]["supportedOperations"]
    GateValidator(supported_gates=listed).validate(Circuit.from_ir(little.compile("--target=braket")))


@MACHINES
def test_a_machines_own_file_gives_a_circuit_that_its_emulator_takes(little, shared, machine):
    path = shared(f"devices/braket_{machine}.json")
    emulator = LocalEmulator.from_json(path.read_text())
    emulator.validate(Circuit.from_ir(little.compile("--device", path)))
    calibrated = Circuit.from_ir(little.compile("--device", path, "--calibration", path))
    emulator.validate(calibrated)

    couplers = json.loads(path.read_text())["standardized"]["twoQubitProperties"]
    dead = [
        set(map(int, k.split("-")))
        for k, v in couplers.items()
        if v["twoQubitGateFidelity"][0]["fidelity"] <= 0.5
    ]
    assert not any(set(step.target) in dead for step in calibrated.instructions)
    unrouted = little.compile("--target", "braket-iqm" if machine == "garnet" else "braket-rigetti")
    with pytest.raises(Exception, match="connected|topology"):
        emulator.validate(Circuit.from_ir(unrouted))


@pytest.mark.parametrize("target", ["qasm2", "quantinuum"])
def test_openqasm_2_refuses_inputs(qwoac, case, target, tmp_path):
    qwoac("compile", case.instance, "--target", target, "--parametric", "-o", tmp_path / "out.qasm", status=2)
    assert not list(tmp_path.iterdir())
