"""Qiskit loads our files, Aer agrees with the exact simulator, and we read what Qiskit exports."""

import json
from itertools import product

import pytest
from qiskit import qasm2, qasm3, transpile
from reference import Case, aer_state

pytestmark = pytest.mark.filterwarnings("ignore::qiskit.exceptions.ExperimentalWarning")

BOTH_TARGETS = pytest.mark.parametrize("target", ["qasm3", "cx"])
BOTH_WAYS = pytest.mark.parametrize("parametric", [False, True], ids=["bound", "parametric"])


def load(case, *flags, parametric=False):
    text = case.compile(*flags, parametric=parametric)
    # The usual importer takes milliseconds a line. The native one takes only flat files with no inputs.
    native = "cx" in flags and not parametric and text.count("\n") > 500
    circuit = qasm3.loads_experimental(text) if native else qasm3.loads(text)
    assert {p.name for p in circuit.parameters} == set(case.inputs() if parametric else ())
    return circuit.assign_parameters(case.inputs()) if parametric else circuit


@BOTH_WAYS
@BOTH_TARGETS
@pytest.mark.parametrize(
    ("customers", "vehicles"),
    [*product([2, 3], [1, 2, 3]), (4, 1), (4, 2), pytest.param(4, 3, marks=pytest.mark.slow)],
)
def test_direct_state(qwoac, tmp_path, customers, vehicles, target, parametric):
    case = Case(qwoac, tmp_path, customers, vehicles, layers=2 if customers + vehicles <= 4 else 1)
    case.assert_state(*aer_state(load(case, "--phase=direct", "--target", target, parametric=parametric)))


@BOTH_WAYS
@BOTH_TARGETS
@pytest.mark.parametrize(("customers", "vehicles"), [(2, 1), (2, 2), (2, 3), (3, 1), (3, 2)])
def test_sorted_state(qwoac, tmp_path, customers, vehicles, target, parametric):
    case = Case(qwoac, tmp_path, customers, vehicles, layers=1)
    case.assert_state(*aer_state(load(case, "--phase=sorted", "--target", target, parametric=parametric)))


@pytest.mark.parametrize(
    ("target", "phase", "parametric"),
    [
        ("cx", "direct", False),
        ("cx", "sorted", True),
        ("ibm", "direct", True),
        ("ibm-ecr", "direct", False),
        ("ibm-rzz", "sorted", False),
    ],
)
def test_flat_targets_state_and_report(qwoac, tmp_path, target, phase, parametric):
    case = Case(qwoac, tmp_path, customers=3 if phase == "direct" else 2, vehicles=2, layers=1)
    flags = ["--target", target, "--phase", phase]
    circuit = load(case, *flags, parametric=parametric)
    case.assert_state(*aer_state(circuit))
    assert ("rzz" in circuit.count_ops()) == (target == "ibm-rzz")
    angles = ["--parametric"] if parametric else case.schedule
    assert_counts(json.loads(qwoac("report", case.instance, *case.flags, *angles, *flags, "--json")), circuit)


@pytest.mark.parametrize("name", ["tsplib/eil7.vrp", "pyvrp-vrplib/A-n32-k5.vrp"])
def test_report_counts_a_benchmark(qwoac, shared, tmp_path, name):
    """Only Qiskit's OpenQASM 2 reader is fast enough for these."""
    args = [shared(f"instances/{name}"), "--target=qasm2"]
    qwoac("compile", *args, "--no-verify", "-o", tmp_path / "out.qasm")
    assert_counts(
        json.loads(qwoac("report", *args, "--json")), qasm2.load(tmp_path / "out.qasm", strict=True)
    )


def assert_counts(report, circuit):
    assert report["qubits"] == circuit.num_qubits
    assert report["gates"] | {"measure": circuit.num_clbits} == circuit.count_ops()
    assert report["two_qubit"] == circuit.num_nonlocal_gates()
    assert report["depth"] == circuit.depth()
    assert report["two_qubit_depth"] == circuit.depth(lambda op: len(op.qubits) == 2)


def test_report_counts_the_readable_file_once_lowered(qwoac, tmp_path):
    args = ["testdata/reference/mixed-4x2.vrp", "--phase=sorted"]
    qwoac("compile", *args, "-o", tmp_path / "out.qasm")
    lowered = transpile(qasm3.load(tmp_path / "out.qasm"), basis_gates=["cx", "u"], optimization_level=0)
    assert json.loads(qwoac("report", *args, "--json"))["two_qubit"] == lowered.count_ops()["cx"]


EXPORTS = {
    "qasm3": qasm3.dumps,
    "qasm2": qasm2.dumps,
    "u": lambda c: qasm3.dumps(transpile(c, basis_gates=["cx", "u"], optimization_level=1)),
    "u3": lambda c: qasm2.dumps(transpile(c, basis_gates=["cz", "u1", "u2", "u3"], optimization_level=1)),
    "ecr": lambda c: qasm3.dumps(transpile(c, basis_gates=["ecr", "rz", "sx", "x"], optimization_level=1)),
}


@pytest.mark.parametrize(
    ("phase", "target", "parametric", "exports"),
    [
        ("direct", "qasm3", False, list(EXPORTS)),
        ("sorted", "qasm3", False, list(EXPORTS)),
        ("sorted", "qasm3", True, ["qasm3", "u", "ecr"]),
        ("direct", "cx", True, ["qasm3", "ecr"]),
    ],
)
def test_verify_reads_what_qiskit_exports(qwoac, tmp_path, phase, target, parametric, exports):
    case = Case(qwoac, tmp_path, customers=3, vehicles=2)
    circuit = qasm3.loads(case.compile("--phase", phase, "--target", target, parametric=parametric))
    damaged = circuit.copy()
    del damaged.data[max(i for i, op in enumerate(circuit.data) if len(op.qubits) > 1)]
    for export in exports:
        path = tmp_path / f"{export}.qasm"
        verify = ["verify", path, case.instance, *case.flags, *case.schedule, "--json"]
        path.write_text(EXPORTS[export](circuit))
        assert json.loads(qwoac(*verify))["ok"]
        path.write_text(EXPORTS[export](damaged))
        assert not json.loads(qwoac(*verify, status=1))["ok"]
