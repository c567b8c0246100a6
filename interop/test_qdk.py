"""The default target in Microsoft's qdk, which holds a file to the letter of the specification."""

import json
import os
import re

import numpy as np
import pytest
import reference
from reference import Case

os.environ["QDK_PYTHON_TELEMETRY"] = "none"  # qdk reads this on import, and would else report its use
from qdk import init, openqasm, qsharp  # noqa: E402

BOTH_WAYS = pytest.mark.parametrize("parametric", [False, True], ids=["bound", "parametric"])


def load(text):
    """Compiles a file to the Q# operation `circuit`, which takes the inputs and then the qubits."""
    init()
    openqasm.import_openqasm(text, name="circuit", program_type=openqasm.ProgramType.Operation)


def final_state(text, inputs):
    """Returns qdk's amplitudes before the measurements, by an index that has qubit 0 lowest."""
    load(re.sub(r"(?m)^(c\[\d+\] = measure|bit\[).*$", "", text))
    sizes = [int(size) for size in re.findall(r"(?m)^qubit\[(\d+)\]", text)]
    values = [repr(inputs[name]) for name in re.findall(r"(?m)^input \S+ (\w+);", text)]
    registers = [f"r{i}" for i in range(len(sizes))]
    qsharp.eval(" ".join(f"use {name} = Qubit[{size}];" for name, size in zip(registers, sizes, strict=True)))
    qsharp.eval(f"circuit({', '.join(values + registers)});")
    dump = qsharp.dump_machine()
    return {int(f"{index:0{sum(sizes)}b}"[::-1], 2): dump[index] for index in dump}


def assert_exact(case, got):
    """The data qubits come first, in the order of the bits, so the two states have the same indices."""
    want = case.amplitudes()
    ours, theirs = (np.array([state.get(i, 0) for i in {*want, *got}]) for state in (want, got))
    assert np.abs(theirs - np.exp(1j * np.angle(np.vdot(ours, theirs))) * ours).max() < 1e-7


@BOTH_WAYS
@pytest.mark.parametrize("vehicles", [2, 3, 4, 5])
def test_the_default_file_gives_the_exact_state(qwoac, tmp_path, vehicles, parametric):
    case = Case(qwoac, tmp_path, customers=3 if vehicles < 4 else 2, vehicles=vehicles)
    assert_exact(case, final_state(case.compile(parametric=parametric), case.inputs()))


@BOTH_WAYS
@pytest.mark.parametrize(("gamma", "time"), [(2.3, -0.8), (-400.0, 95.0), (400.0, -95.0)])
def test_angles_of_any_sign_and_size(qwoac, tmp_path, monkeypatch, gamma, time, parametric):
    """A gate's parameter is taken modulo 2π, which would spoil any fraction of it."""
    monkeypatch.setattr(reference, "GAMMA", gamma)
    monkeypatch.setattr(reference, "TIME", time)
    case = Case(qwoac, tmp_path, customers=3, vehicles=3, layers=1)
    assert_exact(case, final_state(case.compile("--phase=tables", parametric=parametric), case.inputs()))


@pytest.mark.parametrize("vehicles", [2, 3, 4, 5])
def test_wider_files_load(qwoac, tmp_path, vehicles):
    load(Case(qwoac, tmp_path, customers=9, vehicles=vehicles, layers=1).compile())


def test_the_qubitized_walk_and_the_measurements_run(qwoac, tmp_path):
    case = Case(qwoac, tmp_path, customers=3, vehicles=1, layers=1)
    shots = openqasm.run(case.compile("--walk=qubitized", "--walk-error=0.1"), shots=20, seed=1)
    values = {sum(int(bit == qsharp.Result.One) << i for i, bit in enumerate(shot)) for shot in shots}
    assert len(values) > 1 and values <= set(case.amplitudes())


@pytest.mark.filterwarnings("ignore:This version of QRE")
@pytest.mark.parametrize("name", ["small.vrp", "E-n13-k4.vrp"])
def test_the_fallback_estimate_is_near_qdks(qwoac, shared, name):
    instance = f"examples/{name}" if name == "small.vrp" else shared(f"instances/pyvrp-vrplib/{name}")
    ours = json.loads(qwoac("report", instance, "--json"))["t_estimate_fallback"]
    estimate = openqasm.estimate(qwoac("compile", instance, "--target=cx", "--no-verify"))
    theirs = estimate["physicalCounts"]["breakdown"]["numTstates"]
    print(f"{name}: {ours} T against qdk's {theirs}")
    assert ours == pytest.approx(theirs, rel=0.1)
