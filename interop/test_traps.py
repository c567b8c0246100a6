"""Quantinuum's own compiler finds little to save in our files for ion traps."""

import re
from collections import Counter

import pytest
from pytket import OpType
from pytket.extensions.quantinuum import QuantinuumBackend
from pytket.qasm import circuit_from_qasm_str

QUICK = [(4, 2, 1)]
SLOW = [(n, vehicles, level) for n, vehicles in [(5, 2), (5, 3), (6, 2), (8, 2)] for level in (1, 2)]


def price(circuit):
    """Returns N1 + 10 N2 + 5 Nm, the H-series' price of a shot. Nm is preparations and measurements."""
    weights = {OpType.Rz: 0, OpType.Rx: 1, OpType.PhasedX: 1, OpType.ZZPhase: 10, OpType.Measure: 5}
    return 5 * circuit.n_qubits + sum(weights[command.op.type] for command in circuit.get_commands())


def generate(qwoac, folder, n, vehicles):
    path = folder / "instance.vrp"
    qwoac("generate", "--customers", n, "--vehicles", vehicles, "-o", path)
    return path


@pytest.mark.parametrize(
    ("n", "vehicles", "level"), QUICK + [pytest.param(*case, marks=pytest.mark.slow) for case in SLOW]
)
def test_pytket_saves_at_most_two_percent_of_a_shot(qwoac, tmp_path, n, vehicles, level):
    text = qwoac("compile", generate(qwoac, tmp_path, n, vehicles), "--target", "quantinuum", "--no-verify")
    ours = circuit_from_qasm_str(text, maxwidth=64)
    theirs = QuantinuumBackend("H2-1").get_compiled_circuit(ours, level)  # offline: it needs no account
    assert price(theirs) >= 0.98 * price(ours)


def test_qir_has_the_gates_of_quantinuum(qwoac, tmp_path):
    """pytket cannot read QIR, so its price is held through the file that pytket can."""
    instance = generate(qwoac, tmp_path, 5, 3)
    qasm, qir = (qwoac("compile", instance, "--target", t, "--no-verify") for t in ("quantinuum", "qir"))
    gates = Counter(re.findall(r"^(rx|rzz)\(", qasm.lower(), re.MULTILINE))
    assert len(gates) == 2
    assert gates == Counter(re.findall(r"call void @__quantum__qis__(rx|rzz)__body", qir))
