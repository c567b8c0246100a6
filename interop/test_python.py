"""The Python package as its users meet it: values in, results, warnings and errors out."""

import ast
import base64
import json
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

import qwoac

ROOT = Path(__file__).resolve().parent.parent
TINY = ROOT / "examples/tiny.vrp"
DISTANCES = [[0, 2, 9, 4], [3, 0, 1, 8], [5, 7, 0, 6], [4, 9, 9, 0]]
DATA = {"distances": DISTANCES, "demands": [0, 1, 2, 3], "capacities": [3, 3]}
OPTIMUM = (2 + 1 + 5) + (4 + 4)  # the capacities leave only the order of customers 1 and 2 to choose

pytestmark = pytest.mark.filterwarnings("error::qwoac.QwoacWarning")


@pytest.fixture(autouse=True)
def nothing_is_left_behind(tmp_path_factory, monkeypatch):
    scratch = tmp_path_factory.mktemp("scratch")
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    yield
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    "form", [list, tuple, np.array, np.float32, np.uint8, lambda x: pd.DataFrame(x).squeeze()]
)
def test_an_instance_from_lists_arrays_or_tables(form):
    instance = qwoac.Instance(**{key: form(value) for key, value in DATA.items()})
    assert qwoac.simulate(instance).optimum == OPTIMUM


def test_coordinates_and_vehicle_costs(tmp_path):
    places = [[0, 0], [3, 4], [6, 8]]
    instance = qwoac.Instance(
        coordinates=places, demands=[0, 1, 1], capacities=[2, 2], unit_costs=[2, 3], fixed_costs=[7, 1]
    )
    instance.save(tmp_path / "saved.json")
    assert qwoac.simulate(tmp_path / "saved.json").optimum == 2 * 20 + 7


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"distances": np.where(np.eye(4, k=1), np.nan, DISTANCES)}, r"distances\[0\]\[1\] is nan"),
        ({"distances": np.ma.masked_equal(DISTANCES, 8)}, r"distances\[1\]\[3\] is None"),
        ({"distances": [[0, 2, 9, 4], [0, 1, 8], [0, 6], [0]]}, r"distances\[1\] has length 3, but needs 4"),
        ({"distances": np.zeros((4, 4, 1))}, r"distances\[0\]\[0\] is \[0.0\]"),
        ({"distances": np.zeros(4)}, r"distances\[0\] must be a list"),
        ({"distances": []}, "a row for each node"),
        ({"distances": None}, "needs distances or coordinates"),
        ({"distances": -np.array(DISTANCES)}, "negative"),
        ({"coordinates": np.zeros((3, 2))}, "coordinates has 3 rows"),
        ({"demands": [1, 2, 3]}, "the depot's 0 first"),
        ({"demands": [1, 2, 3, 0]}, "depot"),
        ({"demands": [0, "1", 2, 3]}, r"demands\[1\] is '1'"),
        ({"capacities": 3}, "one for each vehicle"),
        ({"capacities": [3, np.inf]}, r"capacities\[1\] is inf"),
        ({"fixed_costs": [1]}, "fixed_costs has length 1"),
    ],
)
def test_bad_data_is_refused_by_name(change, message):
    with pytest.raises(qwoac.InputError, match=message):
        qwoac.report(qwoac.Instance(**DATA | change))


def test_keywords_are_the_flags():
    report = qwoac.report(
        TINY, layers=np.int64(3), trotter_steps=2.0, penalty=np.float32(7.5), parametric=np.True_, tune=False
    )
    assert (report.layers, report.walk.steps, report.penalty, report.parametric) == (3, 2, 7.5, True)
    assert report == json.loads(
        qwoac.run(
            "report", TINY, layers=3, trotter_steps=2, penalty=7.5, parametric=True, json=True, seed=None
        )
    )
    assert [point.customers for point in qwoac.scaling(from_=3, to=4).series[0].points] == [3, 4]
    assert {row.layers for row in qwoac.compare(TINY, layers=[1], evaluations=5).rows} == {0, 1}
    assert qwoac.report(qwoac.generate(customers=4, vehicles=3)).vehicles == 3

    noise = {"version": 1, "two_qubit": np.float64(0)}
    table = pd.DataFrame(qwoac.forecast(TINY, noise=noise, layers=np.arange(1, 3), trajectories=2).rows)
    assert list(table.layers) == [1, 2]
    assert list(table.valid_fraction) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"layer": 2}, "^unknown flag: --layer$"),
        ({"layers": True}, '^--layers takes a whole number, not "true"$'),
        ({"layers": 0}, "^--layers must be 1 to"),
        ({"gamma": np.nan}, "must be finite"),
        ({"output": "-"}, "path of a file"),
        ({"output": TINY}, "would overwrite the input"),
        ({"help": True}, "use qwoac.run"),
    ],
)
def test_errors_have_the_commands_own_message(flags, message):
    with pytest.raises(qwoac.InputError, match=message):
        qwoac.compile(TINY, **flags)


def test_warnings_point_at_the_callers_line():
    with pytest.warns(qwoac.QwoacWarning, match="--device") as caught:
        qwoac.compile(TINY, target="ibm")
    assert [warning.filename for warning in caught] == [__file__]


def test_a_circuit_outlives_its_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = shutil.copy(ROOT / "examples/small.vrp", "-like a flag.vrp")
    circuit = qwoac.compile(path, customers=3, output="kept.qasm")
    assert Path("kept.qasm").read_text() == circuit.text
    shots = qwoac.simulate(path, customers=3, shots=200)
    for file in tmp_path.iterdir():
        file.unlink()
    circuit = pickle.loads(pickle.dumps(circuit))
    assert circuit.decode(shots).best.cost == shots.optimum
    assert circuit.verify()
    assert "two-qubit gates" in repr(circuit)


def test_results_print_as_the_command_does_and_names_stay_text():
    name = '<script>alert("&")</script>'
    instance = qwoac.Instance(**DATA, name=name)
    assert f"{qwoac.simulate(instance)}\n" == qwoac.run("simulate", instance)
    circuit = qwoac.compile(instance)
    assert "wrote" not in repr(circuit)
    for shown in circuit, circuit.verify(), qwoac.report(instance):
        assert "&lt;script&gt;alert(&quot;&amp;&quot;)" in shown._repr_html_()
        assert "<script" not in shown._repr_html_()


def test_a_circuit_shows_its_own_drawing(tmp_path):
    circuit = qwoac.compile(TINY, layers=3, target="cx", no_verify=True, output=tmp_path / "kept.qasm")
    [data] = re.findall(r'<img [^>]*src="data:image/svg\+xml;base64,([^"]*)"', circuit._repr_html_())
    assert base64.b64decode(data).decode() == qwoac.run("draw", TINY, layers=3, target="cx", format="svg")
    assert (tmp_path / "kept.qasm").read_text() == circuit.text

    gadget = circuit.draw(gadget="partial_swap", output=tmp_path / "gadget.tex", format="quantikz")
    assert gadget.svg == qwoac.draw(TINY, layers=3, target="cx", gadget="partial_swap").svg
    assert r"\begin{quantikz}" in (tmp_path / "gadget.tex").read_text()


def test_a_list_of_instances_gives_a_table_for_a_paper(tmp_path):
    instances = [TINY, qwoac.Instance(**DATA, name="R&D")]
    table = qwoac.report(instances, output=tmp_path / "gates.tex")
    assert table.rows == [qwoac.report(instance) for instance in instances]
    assert r"R\&D" in (tmp_path / "gates.tex").read_text()
    assert qwoac.report([TINY]).rows == table.rows[:1]


def test_only_a_pass_is_returned(tmp_path):
    circuit = qwoac.compile(TINY, target="cx", layers=2)
    wrong, bare = tmp_path / "wrong.qasm", tmp_path / "bare.qasm"
    wrong.write_text(circuit.text.replace("\nsx ", "\nx ", 1))
    bare.write_text(re.sub("//.*", "", circuit.text))
    with pytest.raises(qwoac.CheckError, match="failed its check") as failed:
        qwoac.verify(wrong, TINY)
    with pytest.raises(qwoac.CheckError, match="not checked") as unchecked, pytest.warns(match="no header"):
        qwoac.verify(bare, TINY)
    assert [caught.value.result.verdict for caught in (failed, unchecked)] == ["failed", "unchecked"]
    assert not failed.value.result and not unchecked.value.result
    assert circuit.verify(bare).verdict == "passed"
    skipped = qwoac.compile(TINY, no_verify=True)
    assert skipped.check is None and "not checked" in repr(skipped)


def test_shots_with_no_routes_raise_and_keep_their_figures():
    with pytest.raises(qwoac.CheckError, match="^no shot is valid") as caught:
        qwoac.compile(TINY).decode({"0" * 9: np.int64(5)})
    assert (caught.value.result.shots, caught.value.result.best) == (5, None)


@pytest.mark.parametrize("schedule", ["linear", "free"])
def test_tuned_angles_bind_and_compile(schedule):
    tuned = qwoac.tune(TINY, layers=2, schedule=schedule)
    want = {f"{key}_0{i}": layer[key] for i, layer in enumerate(tuned.layers, 1) for key in layer}
    assert qwoac.compile(TINY, layers=2, parametric=True).bind(tuned).inputs == want
    assert qwoac.compile(TINY, angles=tuned).angles == tuned.layers


def test_binding_cannot_be_got_wrong():
    circuit = qwoac.compile(TINY, layers=2, parametric=True)
    for angles, flags, message in [
        (qwoac.tune(TINY), {}, "for 1 layer, but the circuit has 2"),
        (qwoac.tune(qwoac.Instance(**DATA), layers=2), {}, "^angles.json: .* tuned for another instance"),
        (qwoac.tune(TINY, layers=2), {"gamma": -1}, "gives every angle"),
        ([-1, 1, 0.5], {}, "the keywords gamma, time and beta"),
        (None, {"time": np.array([1, 2])}, "takes a number"),
    ]:
        with pytest.raises(qwoac.InputError, match=message):
            circuit.bind(angles, **flags)
    with pytest.raises(qwoac.InputError, match="^circuit.qasm: the circuit has no inputs"):
        qwoac.compile(TINY).bind(gamma=-1)


def test_ctrl_c_stops_the_program(tmp_path):
    """The program waits on a pipe for its instance, and only Python gets the signal, as from a debugger."""
    os.mkfifo(pipe := tmp_path / "instance.vrp")
    done, children = threading.Event(), []

    def interrupt():
        with pipe.open("w"):  # which returns once the program has opened it
            children.extend(child for child in psutil.Process().children() if child.name() == "qwoac")
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            done.wait(60)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            qwoac.compile(pipe)
        assert children and not any(child.is_running() for child in children)
    finally:
        done.set()
        signal.signal(signal.SIGINT, usual)


def test_each_toolkit_is_optional():
    script = f"import qwoac; qwoac.compile({str(TINY)!r}).to_braket()"
    done = subprocess.run([sys.executable, "-S", "-c", script], cwd=ROOT / "python", capture_output=True)
    assert done.stderr.decode().strip().endswith("pip install amazon-braket-sdk")
    with pytest.raises(qwoac.InputError, match="any target but qir"):
        qwoac.compile(TINY, target="qir").to_qiskit()


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_the_notebook_sweeps_and_plots(monkeypatch):
    """Runs each cell as Jupyter does, which shows the value of its last line."""
    monkeypatch.setenv("MPLBACKEND", "agg")
    names, shown = {}, []
    for cell in json.loads((ROOT / "examples/sweep.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            assert not cell["outputs"]
            code = ast.parse("".join(cell["source"]))
            last = code.body.pop() if isinstance(code.body[-1], ast.Expr) else ast.Constant(None)
            exec(ast.unparse(code), names)
            if (value := eval(ast.unparse(last), names)) is not None:
                shown.append(value._repr_html_())
    assert "<img " in shown[0] and "best cost" in shown[1]

    names["figure"].canvas.draw()
    for time, line in zip(names["times"], names["axes"].lines, strict=False):
        for gamma, cost in line.get_xydata()[::4]:
            exact = qwoac.simulate(names["instance"], layers=2, walk="trotter", gamma=gamma, time=time)
            assert abs(cost - exact.expectation) <= 6 * exact.sigma / np.sqrt(names["found"].shots)
    assert names["found"].best.cost == names["tuned"].optimum
