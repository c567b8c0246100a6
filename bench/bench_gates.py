"""Our two-qubit gates against an earlier commit's, and how many Qiskit and tket can still take out."""

import csv
import json
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from common import ROOT, print_table, qwoac, shared
from pytket.passes import FullPeepholeOptimise
from pytket.qasm import circuit_from_qasm_str
from qiskit import qasm2, qasm3, transpile


def removed(before: int, after: int) -> str:
    return f"{after:,} ({(before - after) / before:.1%})"


def against_earlier_commit() -> None:
    kingston = shared("devices/conf_kingston.json")
    ratios: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    with tempfile.TemporaryDirectory() as folder, open(ROOT / "testdata" / "gates-8e2c7b6.csv") as figures:
        instance = Path(folder) / "instance.vrp"
        for was in csv.DictReader(figures):
            recipe = [f"--{flag}={was[flag]}" for flag in ("customers", "vehicles", "unequal", "seed")]
            qwoac("generate", *recipe, "-o", instance)
            for column, flags in {"two_qubit": [], "routed_on_kingston": ["--device", kingston]}.items():
                gates = json.loads(qwoac("report", instance, "--json", *flags))["two_qubit"]
                ratios[was["seed"]][column].append(gates / int(was[column]))
    rows = [[seed, *(f"{geometric_mean(r):.3f}" for r in both.values())] for seed, both in ratios.items()]
    title = "Two-qubit gates over those of commit 8e2c7b6: n = 5 to 8, K = 2 and 3, equal and unequal fleets"
    print_table(title, ["seed", "all-to-all", "routed on Kingston"], rows)


def against_optimisers() -> None:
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
    against_optimisers()
    against_earlier_commit()
