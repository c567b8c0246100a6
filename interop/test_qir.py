"""The target qir in qirrunner, Quantinuum's Selene and LLVM, and what those give back."""

import json
import re
import struct
import subprocess
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import llvmlite.binding as llvm
import numpy as np
import pyqir
import pytest
import selene_sim
from qdk import TargetProfile, openqasm
from qir_tools import qirrunner_rows, run_qirrunner, run_selene, selene_rows
from reference import Case
from scipy.stats import chisquare

ROOT = Path(__file__).resolve().parent.parent
# Every valid shot of this instance is valid backwards too, at another cost.
ONE_VEHICLE = ROOT / "testdata/counts/one-vehicle.json"


@pytest.fixture(scope="module")
def case(qwoac, tmp_path_factory):
    return Case(qwoac, tmp_path_factory.mktemp("qir"), customers=3, vehicles=2)


@pytest.fixture(scope="module")
def source(case):
    return case.compile("--target=qir")


def assert_distribution(case, rows):
    """The shots fit the simulator that has no gates, and are enough to tell that from guessing."""
    want = {value: abs(amplitude) ** 2 for value, amplitude in case.amplitudes().items()}
    got = Counter(sum(bit << i for i, bit in enumerate(row)) for row in rows)
    assert got.keys() <= want.keys()
    # Neighbours in probability share a bin, so that none expects only a few shots.
    bins = np.array_split(sorted(want, key=want.get), 6)
    seen = [sum(got[value] for value in values) for values in bins]
    assert (
        chisquare(seen, [len(rows) * sum(want[value] for value in values) for values in bins]).pvalue > 1e-3
    )
    assert chisquare(seen).pvalue < 1e-9


def test_qirrunner_samples_the_exact_distribution(case, source):
    assert_distribution(case, qirrunner_rows(run_qirrunner(source, 1000)))


def test_selene_samples_the_exact_distribution(case, source):
    assert_distribution(case, selene_rows(run_selene(source, 500)))


def test_selene_applies_the_exact_state_in_the_pulses_that_are_counted(qwoac, case, source):
    """Quantinuum's compiler has made native gates of ours. pytket multiplies those out."""
    extractor = selene_sim.CircuitExtractor()
    run_selene(source, 1, event_hook=extractor)
    ran = extractor.shots[0].get_user_circuit()
    gates = type(ran)(ran.n_qubits)
    measured = []
    for command in ran:
        qubits = [qubit.index[0] for qubit in command.qubits]
        if command.op.type.name == "Measure":
            measured += qubits
        elif command.op.type.name != "Reset":
            gates.add_gate(command.op, qubits)
    state = gates.get_statevector().reshape([2] * ran.n_qubits).transpose().ravel()
    case.assert_state(state, sorted(measured))

    counted = json.loads(
        qwoac("report", case.instance, *case.flags, *case.schedule, "--target=qir", "--json")
    )
    native = Counter(command.op.type.name for command in gates)
    assert counted["gates"] == {"rx": native["PhasedX"], "rz": native["Rz"], "rzz": native["ZZPhase"]}


def test_llvm_reads_every_angle_to_the_last_bit(source):
    module = pyqir.Module.from_ir(pyqir.Context(), source)
    assert module.verify() is None
    main = next(filter(pyqir.is_entry_point, module.functions))
    calls = [
        step for block in main.basic_blocks for step in block.instructions if isinstance(step, pyqir.Call)
    ]
    got = [call.args[0].value for call in calls if isinstance(call.args[0], pyqir.FloatConstant)]
    written = [struct.unpack(">d", bytes.fromhex(bits))[0] for bits in re.findall(r"double 0x(\w+)", source)]
    assert got == written
    assert np.pi / 2 in got


def test_a_name_stays_text(qwoac, tmp_path):
    instance, circuit = tmp_path / "named.json", tmp_path / "named.ll"
    name = 'Köln "1"\n}\rdefine void @other() {\u2028'
    instance.write_text(json.dumps(json.loads(ONE_VEHICLE.read_text()) | {"name": name}))
    qwoac("compile", instance, "--target=qir", "-o", circuit)
    module = pyqir.Module.from_ir(pyqir.Context(), circuit.read_text())
    assert [function.name for function in module.functions if function.basic_blocks] == ["main"]
    qwoac("verify", circuit, instance)


def through_qdk(text):
    return str(openqasm.compile(text, target_profile=TargetProfile.Base))


REWRITERS = {
    "pyqir": lambda case, source: str(pyqir.Module.from_ir(pyqir.Context(), source)),
    "llvm": lambda case, source: str(llvm.parse_assembly(source)),
    "qdk from cx": lambda case, source: through_qdk(case.compile("--target=cx")),
    "qdk from qasm3": lambda case, source: through_qdk(case.compile()),
}


@pytest.mark.parametrize("tool", REWRITERS)
def test_verify_takes_what_other_tools_write(qwoac, case, source, tool, tmp_path):
    ours, theirs = tmp_path / "ours.txt", tmp_path / "theirs.qasm"  # the names say nothing of the content
    text = REWRITERS[tool](case, source)
    ours.write_text(source)
    theirs.write_text(text)
    qwoac("verify", theirs, case.instance, "--original", ours)
    qwoac("verify", theirs, case.instance, *case.flags, *case.schedule)

    lines = text.splitlines()
    turns = [i for i, line in enumerate(lines) if re.match(r"\s*call .*__(rzz|cx)__", line)]
    del lines[turns[len(turns) // 2]]
    theirs.write_text("\n".join(lines))
    report = qwoac("verify", theirs, case.instance, "--original", ours, "--json", status=1)
    assert json.loads(report)["verdict"] == "failed"


def test_a_wide_circuit_is_checked_after_llvm_has_dropped_its_comments(qwoac, tmp_path):
    ours, theirs = tmp_path / "ours.ll", tmp_path / "theirs.ll"
    qwoac("compile", "examples/town.vrp", "--customers=9", "--target=qir", "-o", ours)
    theirs.write_text(str(pyqir.Module.from_ir(pyqir.Context(), ours.read_text())))
    qwoac("verify", theirs, "examples/town.vrp", "--original", ours)


@pytest.fixture
def decoded(qwoac, tmp_path):
    """Returns a function that checks decode's reading of a result against its shots, bit 0 first."""
    distance = json.loads(ONE_VEHICLE.read_text())["distances"]

    def cost(bits):
        stops = [0, *(1 + bits[j] + 2 * bits[j + 1] for j in range(0, 8, 2)), 0]
        return sum(distance[u][v] for u, v in pairwise(stops))

    def check(source, saved, rows, *flags):
        circuit, counts = tmp_path / "circuit", tmp_path / "counts"
        circuit.write_text(source)
        counts.write_text(saved)
        got = json.loads(qwoac("decode", circuit, ONE_VEHICLE, counts, "--json", *flags))
        want = np.mean([cost(row) for row in rows])
        assert abs(want - np.mean([cost(row[::-1]) for row in rows])) > 0.5
        assert (got["shots"], got["valid_fraction"]) == (len(rows), 1)
        assert got["expectation"] == pytest.approx(want)
        assert not any("order" in warning for warning in got.get("warnings") or [])

    return check


@pytest.fixture(scope="module")
def one_vehicle(qwoac):
    return qwoac("compile", ONE_VEHICLE, "--target=qir")


def test_decode_reads_qirrunner(one_vehicle, decoded, tmp_path):
    circuit = tmp_path / "circuit.ll"
    circuit.write_text(one_vehicle)
    command = [Path(sys.executable).with_name("qir-runner"), "-f", circuit, "-s", "100", "-r", "1"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    decoded(one_vehicle, output, qirrunner_rows(output))


def test_decode_reads_the_output_of_qdks_qir(qwoac, decoded):
    theirs = through_qdk(qwoac("compile", ONE_VEHICLE, "--target=qasm2"))  # Selene lacks the sx of cx
    output = run_qirrunner(theirs, 100)
    decoded(theirs, output, qirrunner_rows(output))
    result = run_selene(theirs, 100)
    decoded(theirs, str(result), [[bit for _, bit in shot.entries[1:]] for shot in result])


def test_decode_follows_a_circuit_that_records_backwards_as_qiskits_does(one_vehicle, decoded):
    records = re.findall(r"(?m)^  call .*record_output.*\n", one_vehicle)
    unlabelled = [re.sub(r"i8\* getelementptr.*", "i8* null)", record) for record in reversed(records)]
    theirs = one_vehicle.replace("".join(records), "".join(unlabelled))
    output = run_qirrunner(theirs, 100)
    decoded(theirs, output, [row[::-1] for row in qirrunner_rows(output)])


SELENE_FORMS = {
    "printed": str,
    "entries as JSON": lambda result: json.dumps([shot.entries for shot in result]),
    "entries printed": lambda result: str([shot.entries for shot in result]),
    "dictionaries": lambda result: json.dumps([shot.as_dict() for shot in result]),
    "collated shots": lambda result: json.dumps(result.collated_shots()),
    "collated counts": lambda result: str(result.collated_counts()),
    "pytket": lambda result: json.dumps(result.to_pytket().to_dict(), default=int),
}


def test_decode_reads_selene(one_vehicle, decoded, subtests):
    result = run_selene(one_vehicle, 100)
    rows = selene_rows(result)
    for name, save in SELENE_FORMS.items():
        with subtests.test(name):
            decoded(one_vehicle, save(result), rows)
    for bare in result.register_counts(), result.register_counts()["c"], result.register_bitstrings():
        decoded(one_vehicle, json.dumps(bare), rows, "--from=selene")
