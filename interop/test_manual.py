"""Every Python recipe in the manual runs as it is written. A recipe that no script here runs fails."""

import json
import os
import re
import shutil
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import cirq
import numpy as np
import pytest
import qiskit_ibm_runtime
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program
from cirq.contrib.qasm_import import circuit_from_qasm as cirq_from_qasm
from helios import follow_helios_steps
from manual import Page
from pytket.backends.backendresult import BackendResult
from pytket.qasm import circuit_from_qasm, circuit_from_qasm_str
from pytket.utils.outcomearray import OutcomeArray
from qdk import openqasm
from qir_tools import run_selene, selene_rows
from qiskit import qasm3
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime import RuntimeEncoder, SamplerV2, fake_provider
from test_walkthrough import walk_through

ROOT = Path(__file__).resolve().parent.parent
PAGES = ["README.md", *sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("docs/**/*.md"))]
SHOTS = 200


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A current folder that holds the examples, with qwoac and this Python on the path."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(
        "PATH", os.pathsep.join([str(ROOT / "bin"), str(Path(sys.executable).parent)]), prepend=os.pathsep
    )
    monkeypatch.setattr(qiskit_ibm_runtime, "QiskitRuntimeService", FakeService)
    return tmp_path


class FakeService:
    """Stands in for an IBM account, with the runtime's own fake of each machine."""

    def backend(self, name):
        return getattr(fake_provider, "Fake" + name.removeprefix("ibm_").title())()


def guide(page, qwoac, folder):
    page.take(page.shell, walk_through())  # test_walkthrough.py runs it
    assert "Worth running" in page.run_shell("qwoac forecast")
    assert "two-qubit" in page.run_shell("qwoac report")
    assert "tabular" in Path("counts.tex").read_text()
    page.run_shell("-o original.qasm")
    page.run("transpile(")
    assert "Check passed" in page.run_shell("--original")


def sample_with(toolkit, source):
    """Gives a toolkit's own result for a circuit, and its shots with bit 0 first."""
    match toolkit:
        case "Qiskit Sampler":
            result = SamplerV2(AerSimulator()).run([qasm3.loads(source)], shots=SHOTS).result()
            return result, result[0].data.c.to_bool_array(order="little")
        case "Qiskit backend":
            result = AerSimulator().run(qasm3.loads(source), shots=SHOTS).result()
            return result, [list(map(int, key[::-1])) for key in Counter(result.get_counts()).elements()]
        case "Braket":
            result = LocalSimulator().run(Program(source=source), shots=SHOTS).result()
            return result, result.measurements
        case "Cirq":
            result = cirq.Simulator().run(cirq_from_qasm(source), repetitions=SHOTS)
            return result, np.hstack([result.measurements[f"c_{i}"] for i in range(len(result.records))])
        case "pytket":
            return sample_with_pytket(source)
        case "QDK":
            result = openqasm.run(source, shots=SHOTS)
            return result, [[str(bit) == "One" for bit in shot] for shot in result]
        case "Selene":
            result = run_selene(source, SHOTS)
            return result, selene_rows(result)


def sample_with_pytket(source):
    """pytket's samplers are separate packages, so this draws from its state vector."""
    circuit = circuit_from_qasm_str(source)
    gates = circuit_from_qasm_str(re.sub(r"(?m)^(measure|creg) .*", "", source))
    weights = np.abs(gates.get_statevector()) ** 2
    states = np.random.default_rng(1).choice(len(weights), SHOTS, p=weights)
    shift = {bit: gates.qubits[::-1].index(qubit) for qubit, bit in circuit.qubit_to_bit_map.items()}
    rows = [[state >> shift[bit] & 1 for bit in circuit.bits] for state in states]
    return BackendResult(c_bits=circuit.bits, counts=OutcomeArray.from_readouts(rows).counts()), rows


# The manual recommends one way to save each toolkit's result, and says that these are read too.
PLAIN_FORMS = {
    "Qiskit Sampler": [
        ["json.dump(result[0].data.c.get_counts(), file)"],
        ["json.dump(result[0].data.c.get_bitstrings(), file)"],
        ["json.dump(result[0].data.c.to_bool_array().tolist(), file)", "--from=qiskit"],
    ],
    "Qiskit backend": [["json.dump(result.get_counts(), file)"]],
    "Braket": [["json.dump(result.measurement_counts, file)"]],
    "Cirq": [["cirq.to_json(result.records, file)"]],
    "pytket": [["print(result.get_counts(), file=file)"]],
    "QDK": [],
    "Selene": [["print(result.collated_counts(), file=file)"], ["json.dump(result.register_counts(), file)"]],
}


def counts(page, qwoac, folder):
    """Both bit orders are valid for this instance, so only the right one gives the right mean cost."""
    instance = ROOT / "testdata/counts/one-vehicle.json"
    distance = json.loads(instance.read_text())["distances"]

    def cost(bits):
        stops = [0, *(1 + int(bits[j]) + 2 * int(bits[j + 1]) for j in range(0, 8, 2)), 0]
        return sum(distance[u][v] for u, v in pairwise(stops))

    targets = {"Qiskit Sampler": "ibm", "Qiskit backend": "ibm", "Braket": "braket"}
    targets |= {"Cirq": "qasm2", "pytket": "quantinuum", "QDK": "cx"}
    targets |= {"Selene": "qir"}
    circuit, saved = folder / "circuit.qasm", folder / "counts.json"
    for toolkit, target in targets.items():
        qwoac("compile", instance, "--target", target, "-o", circuit)
        result, shots = sample_with(toolkit, circuit.read_text())
        recommended = page.take(page.python, re.search(rf"(?m)^\| {toolkit} \| `(.*)` \|$", page.text)[1])
        for recipe, *flags in [[recommended], *PLAIN_FORMS[toolkit]]:
            with saved.open("w") as file:
                names = dict(json=json, cirq=cirq, RuntimeEncoder=RuntimeEncoder, result=result, file=file)
                exec(recipe, names)
            got = json.loads(qwoac("decode", circuit, instance, saved, "--json", *flags))
            assert got["shots"] == SHOTS, recipe
            assert got["expectation"] == pytest.approx(np.mean([cost(shot) for shot in shots])), recipe


def backends(page, qwoac, folder):
    page.run("QiskitRuntimeService().backend")
    page.run_shell("--calibration props.json")
    page.run("SamplerV2(backend)")
    assert "best cost 146," in page.run_shell("qwoac decode tiny.qasm")

    page.names["FakeKingston"] = fake_provider.FakeKingston
    page.run("backend = FakeKingston()")
    assert page.names["backend"].num_qubits == json.loads(Path("conf.json").read_text())["n_qubits"]

    follow_helios_steps(page)


def open_qasm(page, qwoac, folder):
    path = folder / "wide.qasm"
    qwoac(
        "compile", "examples/town.vrp", "--only", "prep", "--target", "quantinuum", "--no-verify", "-o", path
    )
    page.names = dict(circuit_from_qasm=circuit_from_qasm, path=path, N=72)
    assert page.run("maxwidth").n_bits == 72


def python_package(page, qwoac, folder):
    for part in "qwoac.Instance(", "circuit.verify(", "free.bind(":
        page.run(part)
    # The optimum has the routes 0-1-2-0 and 0-3-0.
    assert page.names["circuit"].decode(page.names["result"]).best.cost == 70 + 60
    assert not page.names["in_qiskit"].parameters


SCRIPTS = {
    "docs/guide.md": guide,
    "docs/counts.md": counts,
    "docs/backends.md": backends,
    "docs/openqasm.md": open_qasm,
    "docs/python.md": python_package,
}


@pytest.mark.parametrize("name", PAGES)
def test_every_recipe_runs(name, qwoac, folder):
    page = Page(ROOT / name)
    if name in SCRIPTS:
        SCRIPTS[name](page, qwoac, folder)
    assert not page.not_run, f"no script in {Path(__file__).name} runs these recipes"


def test_recipes_are_found_wherever_they_stand(tmp_path):
    path = tmp_path / "page.md"
    path.write_text(
        "Not `rz(0.5*a)`, `cvrp.ReadFile(path)` or `--from qiskit`, but `a.b()` and `python c.py`.\n"
        "| Row | `load_file(path)` |\n"
        "```python\nimport d\n```\n"
        "- Item\n  ```python\n  import e\n  ```\n"
        "```sh\nqwoac report\n```\n"
        "```sh\ncat f | python g.py\n```\n"
    )
    found = {"a.b()", "python c.py", "load_file(path)", "import d\n", "import e\n", "cat f | python g.py\n"}
    assert Page(path).not_run == found
