"""The Python package's circuits give the exact state in each toolkit, and its results decode to match."""

from collections import Counter
from importlib import import_module
from math import pi, sqrt

import cirq
import numpy as np
import pytest
from braket.circuits import Gate as BraketGate
from braket.devices import LocalSimulator
from pytket import Circuit as TketCircuit
from pytket import OpType
from pytket.backends.backendresult import BackendResult
from pytket.utils.outcomearray import OutcomeArray
from qiskit import qasm3, transpile
from qiskit.circuit.library import ECRGate, RZZGate
from qiskit.primitives import StatevectorSampler
from qiskit.quantum_info import Operator
from qiskit_aer import AerSimulator
from reference import BETA, GAMMA, SIGMA, TIME, Case, aer_state
from sympy import Symbol

import qwoac as package
from qwoac._gates import Listing

SHOTS = 2000
SCHEDULE = {"gamma": GAMMA, "time": TIME, "beta": BETA}

# Any other warning, above all of doubt about the order of bits, fails a test.
pytestmark = pytest.mark.filterwarnings(
    "error::qwoac.QwoacWarning", "ignore:.*--(device|penalty):qwoac.QwoacWarning"
)


@pytest.fixture(scope="module")
def cases(qwoac, tmp_path_factory):
    """With one vehicle a valid shot is valid backwards too, so only the stated order of bits can tell."""
    sizes = {"usual": (3, 2, 2), "deep": (2, 2, 11), "one vehicle": (3, 1, 1)}
    return {name: Case(qwoac, tmp_path_factory.mktemp("case"), *size) for name, size in sizes.items()}


def settings(case):
    return {"penalty": 20, "layers": case.layers, "sigma": SIGMA}


def compiled(case, parametric=False, **flags):
    angles = {"parametric": True} if parametric else SCHEDULE
    return package.compile(case.instance, no_verify=True, **settings(case), **angles, **flags)


def low_bit_first(state):
    return np.reshape(state, [2] * (len(state).bit_length() - 1)).T.ravel()


# Each of these binds in the toolkit's own way, and gives its state, the qubit of each bit, and its result.


def run_qiskit(circuit, inputs):
    bound = circuit.to_qiskit().assign_parameters(list(inputs.values()))
    return *aer_state(bound), AerSimulator(seed_simulator=1).run(bound, shots=SHOTS).result()


def run_pytket(circuit, inputs):
    """pytket's samplers are separate packages, so this draws from its state vector."""
    bound = circuit.to_pytket()
    bound.symbol_substitution({Symbol(name): value for name, value in inputs.items()})
    gates = TketCircuit(bound.n_qubits)
    for command in bound:
        if command.op.type != OpType.Measure:
            gates.add_gate(command.op, [bound.qubits.index(q) for q in command.qubits])
    source = {bit: bound.qubits.index(q) for q, bit in bound.qubit_to_bit_map.items()}
    state, measured = low_bit_first(gates.get_statevector()), [source[bit] for bit in bound.bits]
    drawn = np.random.default_rng(1).choice(len(state), SHOTS, p=np.abs(state) ** 2)
    shots = OutcomeArray.from_readouts(drawn[:, None] >> measured & 1)
    return state, measured, BackendResult(c_bits=bound.bits, shots=shots)


def run_braket(circuit, inputs):
    free = circuit.to_braket()
    result = LocalSimulator().run(free, shots=SHOTS, inputs=inputs).result()
    gates = [step for step in free(**inputs).instructions if isinstance(step.operator, BraketGate)]
    qubits = sorted(free.qubits)
    state = np.zeros([2] * len(qubits), complex)
    state.flat[0] = 1
    for step in gates:  # by Braket's own matrices, since its parser takes most of the time of a run
        axes, matrix = [qubits.index(q) for q in step.target], step.operator.to_matrix()
        state = np.moveaxis(state, axes, range(len(axes)))
        state = (matrix @ state.reshape(len(matrix), -1)).reshape(state.shape)
        state = np.moveaxis(state, range(len(axes)), axes)
    return state.T.ravel(), [qubits.index(q) for q in result.measured_qubits], result


def run_cirq(circuit, inputs):
    bound = cirq.resolve_parameters(circuit.to_cirq(), inputs)
    qubits = sorted(bound.all_qubits())
    source = {cirq.measurement_key_name(op): qubits.index(op.qubits[0]) for op in bound[-1]}
    state = bound[:-1].final_state_vector(qubit_order=qubits, dtype=np.complex128)
    result = cirq.Simulator(seed=1).run(bound, repetitions=SHOTS)
    return low_bit_first(state), [source[f"c_{i}"] for i in range(len(source))], result


def assert_decodes_to_the_exact_distribution(case, circuit, result):
    exact = package.simulate(case.instance, walk="trotter", top=100, **settings(case), **SCHEDULE)
    decoded = circuit.decode(result, top=100)
    assert (decoded.shots, decoded.valid_fraction) == (SHOTS, 1)
    want, got = Counter(), Counter()
    for solution in exact.likeliest:
        want[solution.cost] += solution.probability * solution.feasible
    for solution in decoded.solutions:
        got[solution.cost] += solution.fraction
    for cost in want | got:  # Braket's simulator takes no seed, so the bound is wide
        assert abs(got[cost] - want[cost]) <= 6 * sqrt(want[cost] / SHOTS) + 3 / SHOTS


TOOLKITS = {"qiskit": run_qiskit, "pytket": run_pytket, "braket": run_braket, "cirq": run_cirq}
KINDS = {
    "plain": ("usual", {}),
    "parametric": ("usual", {"parametric": True}),
    "eleven layers": ("deep", {"parametric": True, "target": "cx"}),
    "routed ecr": ("one vehicle", {"device": "line:7", "target": "ibm-ecr", "parametric": True}),
    "routed rzz": ("usual", {"device": "grid:2x5", "fractional": True}),
    "routed verbatim": (
        "one vehicle",
        {"device": [[q, q + 2] for q in range(1, 11, 2)], "target": "braket-iqm"},
    ),
    "pulses": ("one vehicle", {"target": "braket-ionq", "parametric": True}),
    "openqasm 2": ("one vehicle", {"target": "quantinuum"}),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("toolkit", TOOLKITS)
def test_there_and_back(cases, toolkit, kind):
    size, flags = KINDS[kind]
    case = cases[size]
    circuit = compiled(case, **flags)
    inputs = circuit.bind(**SCHEDULE).inputs if circuit.parametric else {}
    state, measured, result = TOOLKITS[toolkit](circuit, inputs)
    case.assert_state(state, measured)
    assert_decodes_to_the_exact_distribution(case, circuit, result)


@pytest.mark.parametrize("target", ["qasm3", "qasm2", "ibm-cx-ecr", "braket", "braket-iqm", "braket-rigetti"])
def test_a_bound_circuit_has_no_inputs_left(cases, target):
    case = cases["usual"]
    circuit = compiled(case, parametric=target != "qasm2", target=target)
    bound = circuit.bind(**SCHEDULE) if circuit.parametric else circuit
    case.assert_state(*aer_state(bound.to_qiskit()))


@pytest.mark.parametrize("toolkit", ["pytket", "braket", "cirq"])
def test_every_standard_gate_has_the_matrix_of_qiskits_own_reading(toolkit):
    """Small circuits use only some of the gates that the writer has."""
    one_qubit = "x h y s sx z t sdg rx(0.3) tdg ry(-0.4) rz(0.5) p(0.6)"
    gates = [f"{name} q[0];" for name in one_qubit.split()]
    gates += ["h q[1];", "cx q[0], q[1];", "cp(0.7) q[1], q[2];", "swap q[0], q[2];", "cz q[2], q[1];"]
    gates += ["ccx q[2], q[0], q[1];"]
    text = (
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\n\n// stage: all\n' + "\n".join(gates) + "\n\n"
    )
    ours = import_module(f"qwoac._toolkits.{toolkit}").convert(Listing(text, {}))
    matrix = getattr(ours, {"pytket": "get_unitary", "braket": "to_unitary", "cirq": "unitary"}[toolkit])()
    assert Operator(matrix).equiv(qasm3.loads(text).reverse_bits())


def test_qiskit_gets_its_own_ecr_and_rzz(cases):
    for target, kind in ("ibm-ecr", ECRGate), ("ibm-rzz", RZZGate):
        circuit = compiled(cases["usual"], target=target)
        loaded = circuit.to_qiskit()
        assert any(isinstance(step.operation, kind) for step in loaded.data)
        assert loaded.count_ops() == circuit.gates | {"measure": 9}
        assert all(0 < step.params[0] <= pi / 2 for step in loaded.data if step.name == "rzz")


def test_qiskit_binds_a_list_in_the_order_of_the_file(cases):
    case = cases["deep"]
    circuit = compiled(case, parametric=True)
    declared = [
        line.split()[-1].rstrip(";") for line in circuit.text.splitlines() if line.startswith("input")
    ]
    loaded = qasm3.loads(circuit.text)
    case.assert_state(*aer_state(loaded.assign_parameters([case.inputs()[name] for name in declared])))
    assert circuit.bind(**SCHEDULE).inputs == pytest.approx(case.inputs())


def test_each_form_of_qiskits_results(cases):
    case = cases["one vehicle"]
    circuit = compiled(case, target="braket")  # whose own order of bits is the other one
    sampled = StatevectorSampler(seed=1).run([circuit.to_qiskit()], shots=SHOTS).result()
    job = AerSimulator(seed_simulator=1).run(circuit.to_qiskit(), shots=SHOTS, memory=True)
    for result in (
        sampled,
        sampled[0],
        sampled[0].data,
        sampled[0].data.c,
        job.result(),
        job.result().get_counts(),
    ):
        assert_decodes_to_the_exact_distribution(case, circuit, result)
    with pytest.warns(package.QwoacWarning, match="sum|added"):
        twice = StatevectorSampler().run([(circuit.to_qiskit(), np.empty((2, 0)))], shots=10).result()
        assert circuit.decode(twice).shots == 20
    with pytest.raises(TypeError, match=r"give decode its result\(\)"):
        circuit.decode(job)


def test_bare_shots_are_read_as_from_says(cases):
    case = cases["one vehicle"]
    circuit = compiled(case)
    *_, result = run_pytket(circuit, {})
    for bare in result.get_counts(), result.get_shots():
        assert circuit.decode(bare, from_="pytket").solutions == circuit.decode(result).solutions


def test_what_qiskit_makes_of_a_circuit_is_proved_or_refused(cases):
    circuit = compiled(cases["usual"])
    rewritten = transpile(circuit.to_qiskit(), basis_gates=["cz", "rz", "sx", "x"], seed_transpiler=1)
    assert circuit.verify(rewritten).verdict == "passed"
    del rewritten.data[[step.name for step in rewritten.data].index("cz", 100)]
    with pytest.raises(package.CheckError):
        circuit.verify(rewritten)


def test_a_stage_alone_converts_too(cases):
    circuit = compiled(cases["usual"], only="mixer", target="cx")
    assert circuit.to_qiskit().data == qasm3.loads(circuit.text).data
    assert circuit.to_pytket().n_2qb_gates() == circuit.two_qubit
    assert sum(len(op.qubits) == 2 for op in circuit.to_cirq().all_operations()) == circuit.two_qubit
    assert sum(len(step.target) == 2 for step in circuit.to_braket().instructions) == circuit.two_qubit
