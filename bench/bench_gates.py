"""How many two-qubit gates Qiskit and tket can still take out of our flat files."""

from common import ROOT, print_table, qwoac, shared
from pytket.passes import FullPeepholeOptimise
from pytket.qasm import circuit_from_qasm_str
from qiskit import qasm2, qasm3, transpile


def removed(before: int, after: int) -> str:
    return f"{after:,} ({(before - after) / before:.1%})"


def main() -> None:
    reference = [
        ROOT / "testdata" / "reference" / f"{name}.vrp" for name in ("plain-3x2", "mixed-4x2", "mixed-4x3")
    ]
    public = [shared("instances/" + name) for name in ("tsplib/eil7.vrp", "pyvrp-vrplib/E-n13-k4.vrp")]
    rows = []
    for instance in reference + public:
        text = qwoac("compile", instance, "--target", "cx", "--no-verify")
        circuit = qasm3.loads(text)
        ours = circuit.count_ops()["cx"]
        level3 = transpile(
            circuit, basis_gates=["cx", "rz", "sx", "x"], optimization_level=3, seed_transpiler=0
        )
        peephole = circuit_from_qasm_str(qasm2.dumps(circuit), maxwidth=circuit.num_clbits)
        FullPeepholeOptimise().apply(peephole)
        counts = [level3.count_ops()["cx"], peephole.n_2qb_gates()]
        rows.append([instance.stem, f"{ours:,}", *(removed(ours, count) for count in counts)])
    head = [
        "instance",
        "qwoac",
        "after Qiskit level 3 (removed)",
        "after tket FullPeepholeOptimise (removed)",
    ]
    print_table("Two-qubit gates of a whole one-layer circuit", head, rows)


if __name__ == "__main__":
    main()
