"""Verdicts on what Qiskit, pytket and Cirq make of our files. Sizes marked slow run in `make bench`."""

import json
import random
import re
import subprocess
from functools import cache

import pytest
from cirq.contrib.qasm_import import circuit_from_qasm as cirq_from_qasm
from conftest import ROOT
from pytket import passes
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import qasm2, qasm3, transpile
from qiskit_ibm_runtime.fake_provider import FakeKingston

SIZES = pytest.mark.parametrize(
    "size",
    [(3, 2), (5, 2), *(pytest.param(size, marks=pytest.mark.slow) for size in [(5, 3), (7, 3), (12, 4)])],
    ids=str,
)
kingston = cache(FakeKingston)


class Original:
    """One of our files, and the verdicts on texts that claim to be it."""

    def __init__(self, qwoac, folder, size, *flags):
        self.instance, self.path = folder / "instance.vrp", folder / "ours.qasm"
        qwoac("generate", "--customers", size[0], "--vehicles", size[1], "-o", self.instance)
        qwoac("compile", self.instance, "--gamma", -0.9, *flags, "-o", self.path)
        self.text = self.path.read_text()

    def verdict(self, text, *flags):
        command = [
            ROOT / "bin/qwoac",
            "verify",
            "-",
            self.instance,
            "--json",
            *(flags or ["--original", self.path]),
        ]
        done = subprocess.run(command, input=text, capture_output=True, text=True)
        report = json.loads(done.stdout)
        assert done.returncode == (report["verdict"] != "passed")
        return report["verdict"]

    def assert_no_rotation_passes(self, text):
        """Turns a qubit a little, about each axis, just before a two-qubit gate in the file's first half."""
        lines, rng = text.splitlines(), random.Random(len(text))
        places = [i for i, line in enumerate(lines) if re.match(r"(cx|cz|ecr) \S+, ?\S+;", line)]
        for axis, angle in zip("xyz", rng.sample([1e-2, 1e-4, 1e-6], 3), strict=True):
            at = rng.choice(places[len(places) // 10 : len(places) // 2])
            qubit = rng.choice(re.findall(r"[\w$]+(?:\[\d+\])?(?=[,;])", lines[at]))
            turn = f"r{axis}({angle:.6f}) {qubit};"
            assert self.verdict("\n".join([*lines[:at], turn, *lines[at:]])) != "passed", f"{turn} at {at}"


@pytest.fixture
def ours(qwoac, tmp_path, size):
    return Original(qwoac, tmp_path, size, "--target", "qasm2")


@SIZES
@pytest.mark.parametrize("routed", [False, True], ids=["unrouted", "kingston"])
@pytest.mark.parametrize("level", range(4))
def test_qiskit(ours, level, routed):
    backend = kingston() if routed else None
    text = qasm3.dumps(
        transpile(qasm2.loads(ours.text), backend, optimization_level=level, seed_transpiler=1)
    )
    assert ours.verdict(text) == "passed"
    assert ours.verdict(text, "--gamma=-0.9") == "passed"
    ours.assert_no_rotation_passes(text)


@pytest.mark.parametrize(
    "flags", [[], ["--parametric"], ["--device", "grid:3x3"], ["--only", "mixer"]], ids=str
)
def test_qiskit_on_other_kinds_of_file(qwoac, tmp_path, flags):
    ours = Original(qwoac, tmp_path, (3, 2), *flags)
    basis = ["ecr", "rz", "sx", "x"]
    level = 1 if "--only" in flags else 3  # an operator must keep its phases
    circuit = transpile(
        qasm3.loads(ours.text), basis_gates=basis, optimization_level=level, seed_transpiler=1
    )
    assert ours.verdict(qasm3.dumps(circuit)) == "passed"
    if circuit.parameters:
        angles = json.loads(re.search(r"// angles: (.*)", ours.text)[1])
        for scale, verdict in (1, "passed"), (1.1, "failed"):
            bound = circuit.assign_parameters(
                {"gamma_01": scale * angles["gamma"], "time_01": angles["time"]}
            )
            assert ours.verdict(qasm3.dumps(bound)) == verdict


def through_pytket(text, *steps):
    circuit = circuit_from_qasm_str(text, maxwidth=128)
    for step in steps:
        step.apply(circuit)
    return circuit_to_qasm_str(circuit, maxwidth=128)


@SIZES
@pytest.mark.parametrize(
    "through", [through_pytket, lambda text: cirq_from_qasm(text).to_qasm()], ids=["pytket", "cirq"]
)
def test_loaded_and_exported(ours, through):
    text = through(ours.text)
    assert ours.verdict(text) == "passed"
    assert ours.verdict(text, "--gamma=-0.9") == "passed"
    ours.assert_no_rotation_passes(text)


@SIZES
@pytest.mark.parametrize("optimiser", ["SynthesiseTket", "CliffordSimp", "FullPeepholeOptimise"])
def test_pytkets_optimisers(ours, optimiser):
    text = through_pytket(ours.text, getattr(passes, optimiser)())
    verdicts = ours.verdict(text), ours.verdict(text, "--gamma=-0.9")
    print(optimiser, *verdicts)
    assert "failed" not in verdicts
    ours.assert_no_rotation_passes(text)
