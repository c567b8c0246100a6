"""Instance to flat OpenQASM 3 file, beside Qiskit building, lowering and exporting the same gates."""

import re
import tempfile
import time
from functools import partial
from pathlib import Path

from common import QWOAC, THREADS, best_seconds, print_table, qwoac, run_with_peak, shared
from qiskit import QuantumCircuit, qasm3, transpile
from qiskit.circuit import CircuitInstruction, Gate
from qiskit.circuit.library import get_standard_gate_name_mapping

INSTANCES = {"pyvrp-vrplib/A-n32-k5.vrp": 3, "pyvrp-instances/X-n101-k25.vrp": 1}  # Qiskit's repeats
LARGE = "pyvrp-instances/X-n1001-k43.vrp"
STANDARD = get_standard_gate_name_mapping()

Step = tuple[str, float | None, tuple[int, ...]]


def read_gates(text: str) -> tuple[int, int, list[Step]]:
    """Flattens a file of target qasm3 to standard gates. Returns its qubits, its bits and those gates."""
    text = re.sub(r"//.*", "", text)
    offsets, width = {}, 0
    for size, name in re.findall(r"qubit\[(\d+)\] (\w+);", text):
        offsets[name], width = width, width + int(size)
    statement = re.compile(r"(\w+)(?:\((.*)\))? ([^;]*);")
    definition = re.compile(r"gate (\w+)(?:\((\w+)\))? ([^{]*)\{([^}]*)\}")
    gadgets = {}
    for name, formal, operands, body in definition.findall(text):
        wires = {wire.strip(): i for i, wire in enumerate(operands.split(","))}
        parts = [
            (part, compile(angle, "", "eval") if angle else None, [wires[w.strip()] for w in on.split(",")])
            for part, angle, on in statement.findall(body)
        ]
        gadgets[name] = formal, parts
    steps: list[Step] = []

    def add(name: str, angle: float | None, qubits: tuple[int, ...]) -> None:
        if name not in gadgets:
            steps.append((name, angle, qubits))
            return
        formal, parts = gadgets[name]
        for part, code, on in parts:
            add(part, eval(code, {formal: angle}) if code else None, tuple(qubits[i] for i in on))

    for name, angle, on in statement.findall(definition.sub("", text)):
        if name in gadgets or name in STANDARD and name != "measure":
            qubits = tuple(offsets[r] + int(i) for r, i in re.findall(r"(\w+)\[(\d+)\]", on))
            add(name, float(angle) if angle else None, qubits)
    return width, text.count("= measure"), steps


def qiskit_compile(width: int, bits: int, steps: list[Step], output: Path) -> None:
    """Builds, lowers and exports by Qiskit's fastest routes: unchecked appends and no optimisation."""
    circuit = QuantumCircuit(width, bits)
    qubits = circuit.qubits
    for name, angle, on in steps:
        gate: Gate = STANDARD[name] if angle is None else STANDARD[name].base_class(angle)
        circuit._append(CircuitInstruction(gate, [qubits[q] for q in on]))
    circuit.measure(range(bits), range(bits))
    flat = transpile(circuit, basis_gates=["cx", "rz", "sx", "x"], optimization_level=0)
    with output.open("w") as file:
        qasm3.dump(flat, file)


def count_cx(path: Path) -> int:
    with path.open() as file:
        return sum(line.startswith("cx ") for line in file)


def speed(scratch: Path) -> None:
    rows = []
    for name, repeats in INSTANCES.items():
        instance, ours, theirs = shared("instances/" + name), scratch / "ours.qasm", scratch / "theirs.qasm"
        gates = read_gates(qwoac("compile", instance, "--no-verify"))
        peer = best_seconds(partial(qiskit_compile, *gates, theirs), repeats)
        command = ["compile", instance, "--target", "cx", "-o", ours]
        bare = best_seconds(partial(qwoac, *command, "--no-verify"), 5)
        checked = best_seconds(partial(qwoac, *command), 3)
        assert count_cx(ours) == count_cx(theirs), "the two files differ in their CX"
        times = [
            f"{peer:.2f} s",
            f"{bare:.3f} s",
            f"{peer / bare:.0f}×",
            f"{checked:.3f} s",
            f"{peer / checked:.0f}×",
        ]
        rows.append([instance.stem, f"{count_cx(ours):,}", *times])
    head = ["instance", "CX", "Qiskit", "qwoac", "ratio", "qwoac, checked", "ratio"]
    print_table(f"Instance to flat file, {THREADS} cores", head, rows)


def memory(scratch: Path) -> None:
    instance, rows = shared("instances/" + LARGE), []
    output = ["-o", str(scratch / "large.qasm")]
    for command in ("report", "compile", "compile --target cx"):
        start = time.perf_counter()
        _, peak = run_with_peak(QWOAC, *command.split(), instance, *(output if command != "report" else []))
        rows.append([f"`{command}`", f"{time.perf_counter() - start:.1f} s", f"{peak / 1e6:.0f} MB"])
    print_table(instance.stem, ["command", "time", "peak memory"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        memory(Path(folder))
        speed(Path(folder))
