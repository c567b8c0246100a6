"""The Python package's to_qiskit(), beside Qiskit's own reader of the same file."""

import sys
import tempfile
import time
from pathlib import Path

from common import ROOT, best_seconds, print_table, shared
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit.library import get_standard_gate_name_mapping

sys.path.insert(0, str(ROOT / "python"))
import qwoac  # noqa: E402

INSTANCE = "instances/pyvrp-vrplib/E-n13-k4.vrp"
SETTINGS: dict[str, dict[str, object]] = {
    "default": {},
    "`--parametric`": {"parametric": True},
    "`--customers 6 --device heavy-hex:7x3`": {"customers": 6, "device": "heavy-hex:7x3"},
}
LEAST_RATIO = 50
STANDARD = get_standard_gate_name_mapping()

Step = tuple[str, list[int], list[int], list[float]]


def steps(circuit: QuantumCircuit, qubits: list[int]) -> list[Step]:
    """Lists a bound circuit's gates in order, with those that its file defines written out."""
    listed: list[Step] = []
    for step in circuit.data:
        on = [qubits[circuit.find_bit(q).index] for q in step.qubits]
        if step.name in STANDARD:
            bits = [circuit.find_bit(bit).index for bit in step.clbits]
            listed.append((step.name, on, bits, [float(angle) for angle in step.params]))
        else:
            listed += steps(step.operation.definition, on)
    return listed


def assert_same_gates(ours: QuantumCircuit, theirs: QuantumCircuit, inputs: dict[str, float]) -> int:
    both = [
        steps(circuit.assign_parameters(inputs), list(range(circuit.num_qubits)))
        for circuit in (ours, theirs)
    ]
    for one, other in zip(*both, strict=True):
        gaps = [abs(a - b) for a, b in zip(one[3], other[3], strict=True)]
        assert one[:3] == other[:3] and all(gap <= 1e-12 for gap in gaps), f"{one} is not {other}"
    return len(both[0])


def main(path: Path) -> None:
    instance, rows, ratios = shared(INSTANCE), [], []
    for name, flags in SETTINGS.items():
        circuit = qwoac.compile(instance, output=path, **flags)
        ours = best_seconds(circuit.to_qiskit, 5)  # it keeps nothing from one call to the next
        start = time.perf_counter()
        loaded = qasm3.load(str(path))
        theirs = time.perf_counter() - start
        gates = assert_same_gates(
            circuit.to_qiskit(), loaded, circuit.bind().inputs if circuit.parametric else {}
        )
        ratios.append(theirs / ours)
        rows.append([name, f"{gates:,}", f"{theirs:.1f} s", f"{ours:.3f} s", f"{ratios[-1]:.0f}×"])
    print_table(
        f"{instance.stem} into Qiskit", ["flags", "gates", "`qasm3.load`", "`to_qiskit`", "ratio"], rows
    )
    if min(ratios) < LEAST_RATIO:
        sys.exit(f"to_qiskit should be at least {LEAST_RATIO} times as fast")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "circuit.qasm")
