"""Proving a file that Qiskit has routed equal to ours, against Qiskit's own time and MQT QCEC."""

import json
import multiprocessing
import tempfile
import time
from functools import partial
from pathlib import Path

from common import THREADS, best_seconds, print_table, qwoac, shared
from mqt import qcec
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit_ibm_runtime.fake_provider import FakeKingston

SIZES = [(3, 2), (4, 2), (5, 2), (7, 3), (12, 4)]
LEVEL = 3
QCEC_SECONDS = 30
NO_ANSWER = "no answer"


def ask_qcec(original: QuantumCircuit, routed: QuantumCircuit, prove: bool) -> tuple[str, float]:
    """QCEC gets Qiskit's layouts and its own profile for the level, and compares only what is measured.

    Its ZX checker is off: that one doubts these equal pairs, which cancels the other checkers' answers.
    """
    start = time.perf_counter()
    result = qcec.verify_compilation(
        original,
        routed,
        LEVEL,
        check_partial_equivalence=True,
        run_zx_checker=False,
        run_alternating_checker=prove,
        timeout=QCEC_SECONDS,
    )
    return result.equivalence.name.replace("_", " "), time.perf_counter() - start


def qcec_cell(original: QuantumCircuit, routed: QuantumCircuit, prove: bool) -> str:
    """Runs QCEC in a process of its own, since it can overrun its time limit."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            answer, seconds = pool.apply_async(ask_qcec, (original, routed, prove)).get(1.5 * QCEC_SECONDS)
        except multiprocessing.TimeoutError:
            return NO_ANSWER
    return NO_ANSWER if answer == "no information" else f"{answer}, {seconds:.2f} s"


def main(folder: Path) -> None:
    instance, backend = shared("instances/pyvrp-vrplib/E-n13-k4.vrp"), FakeKingston()
    ours, theirs = folder / "ours.qasm", folder / "theirs.qasm"
    rows: list[list[object]] = []
    for n, vehicles in SIZES:
        qwoac("compile", instance, "--customers", n, "--vehicles", vehicles, "--target=qasm2", "-o", ours)
        original = qasm2.load(ours)
        route = partial(transpile, original, backend, optimization_level=LEVEL, seed_transpiler=1)
        routed, routing = route(), best_seconds(route, 3)
        qasm2.dump(routed, theirs)
        check = partial(qwoac, "verify", theirs, instance, "--original", ours, "--json")
        verdict, proving = json.loads(check())["verdict"], best_seconds(check, 3)
        row = [
            n,
            vehicles,
            f"{routed.count_ops()['cz']:,}",
            f"{routing:.2f} s",
            f"{verdict}, {proving:.2f} s",
        ]
        hopeless = bool(rows) and set(rows[-1][-2:]) <= {NO_ANSWER, ""}
        peers = ["" if hopeless else qcec_cell(original, routed, prove) for prove in (True, False)]
        rows.append([*row, f"{proving / routing:.2f}", *peers])
    print_table(
        f"One layer of {instance.stem}, routed for Kingston by Qiskit level {LEVEL}, {THREADS} cores",
        ["n", "K", "cz", "Qiskit's routing", "qwoac verify", "ratio", "QCEC", "QCEC, simulations only"],
        rows,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
