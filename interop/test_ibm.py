"""Routed files against qiskit-ibm-runtime's own checks and its fake backends. No account is needed."""

import copy
import json
import math
import re
import subprocess
from functools import cache
from pathlib import Path

import pytest
from qiskit import qasm3
from qiskit.primitives.containers.sampler_pub import SamplerPub
from qiskit_ibm_runtime import SamplerV2, fake_provider
from qiskit_ibm_runtime.exceptions import IBMInputValueError
from qiskit_ibm_runtime.utils.backend_converter import convert_to_target
from qiskit_ibm_runtime.utils.validations import validate_isa_circuits, validate_rzz_pubs

ROOT = Path(__file__).resolve().parent.parent
TINY = "examples/tiny.vrp"
ROUTED_AT_LENGTH = {
    "Kingston",
    "Miami",
    "Strasbourg",
    "CairoV2",
}  # one of each kind; the rest get a short circuit


@cache
def backend(name):
    return getattr(fake_provider, "Fake" + name)()


@pytest.fixture(scope="module")
def device(tmp_path_factory):
    """Returns a function that saves a backend's files as the manual says, and gives the flags for them."""
    manual = (ROOT / "docs/backends.md").read_text()
    lines = next(
        code for code in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if "conf.json" in code
    )
    lines = "\n".join(line for line in lines.splitlines() if "QiskitRuntimeService" not in line)

    @cache
    def save(name):
        folder = tmp_path_factory.mktemp(name)
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(folder)
            exec(lines, {"backend": backend(name)})
        return "--device", folder / "conf.json", "--calibration", folder / "props.json"

    return save


def assert_runs(circuit, name):
    target = backend(name).target
    validate_isa_circuits([circuit], target)
    for step in circuit.data:
        qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
        assert target[step.name][qubits].error < 1, f"{step.name} on {qubits} is dead"


def wide_backends():
    """Names each fake backend of 16 qubits or more."""
    for name, fake in sorted(vars(fake_provider).items()):
        if name.startswith("Fake") and getattr(fake, "conf_filename", None):
            configuration = json.loads((Path(fake.dirname) / fake.conf_filename).read_text())
            if configuration["n_qubits"] >= 16:
                yield name.removeprefix("Fake")


def reason_to_refuse(name):
    """Returns the words for why no file can run on a backend, by Qiskit's own model of it, or None."""
    target = backend(name).target
    if "sx" not in target:
        return "must have rz, sx, x"
    gates = [gate for gate in ("cx", "cz", "ecr") if gate in target]
    if all(place.error == 1 for gate in gates for place in target[gate].values()):
        return "works in this calibration"
    return None


@pytest.mark.parametrize("name", list(wide_backends()))
def test_every_backend_gets_a_file_that_runs_or_a_true_reason(qwoac, device, name):
    if reason := reason_to_refuse(name):
        command = [ROOT / "bin/qwoac", "compile", ROOT / TINY, *device(name)]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 2 and reason in done.stderr
    else:
        size = ["--phase=tables"] if name in ROUTED_AT_LENGTH else ["--customers=2", "--vehicles=2"]
        assert_runs(qasm3.loads(qwoac("compile", TINY, *size, *device(name))), name)


def test_a_mixed_backend_needs_no_calibration(qwoac, device):
    circuit = qasm3.loads(qwoac("compile", TINY, *device("CairoV2")[:2]))
    assert {"cx", "ecr"} <= set(circuit.count_ops())
    validate_isa_circuits([circuit], backend("CairoV2").target)


def test_a_printed_coupling_map_keeps_its_directions(qwoac, tmp_path):
    edges = tmp_path / "edges.txt"
    edges.write_text(str(backend("Brisbane").coupling_map.get_edges()))
    circuit = qasm3.loads(qwoac("compile", TINY, "--device", edges, "--target=ibm-ecr"))
    validate_isa_circuits([circuit], backend("Brisbane").target)


def test_the_check_refuses_a_circuit_for_another_device(qwoac):
    circuit = qasm3.loads(qwoac("compile", TINY, "--device", "grid:3x3"))
    with pytest.raises(IBMInputValueError):
        validate_isa_circuits([circuit], backend("Kingston").target)


def test_parametric_circuits_pass_and_bind(qwoac, device):
    circuit = qasm3.loads(qwoac("compile", TINY, "--parametric", *device("Kingston")))
    assert [parameter.name for parameter in circuit.parameters] == ["gamma_01", "time_01"]
    validate_isa_circuits([circuit], backend("Kingston").target)


def test_fractional_gates_pass_and_are_in_range(qwoac, device):
    circuit = qasm3.loads(qwoac("compile", TINY, "--customers", 2, "--fractional", *device("Kingston")))
    angles = [step.params[0] for step in circuit.data if step.name == "rzz"]
    assert angles and all(0 < angle <= math.pi / 2 for angle in angles)
    # The fake backend's calibration has rzz. Its configuration was saved without fractional gates.
    configuration = copy.deepcopy(backend("Kingston").configuration())
    configuration.basis_gates.append("rzz")
    target = convert_to_target(configuration, backend("Kingston").properties(), include_fractional_gates=True)
    validate_isa_circuits([circuit], target)
    validate_rzz_pubs([SamplerPub.coerce(circuit)])


def test_the_optimum_stands_out_under_kingstons_noise(qwoac, device, tmp_path):
    angles, file, counts = tmp_path / "angles.json", tmp_path / "tiny.qasm", tmp_path / "counts.json"
    qwoac("tune", TINY, "-o", angles)
    qwoac("compile", TINY, "--angles", angles, "-o", file, *device("Kingston"))
    shots = 4000
    sampler = SamplerV2(backend("Kingston"), options={"simulator": {"seed_simulator": 1}})
    counts.write_text(
        json.dumps(sampler.run([qasm3.load(file)], shots=shots).result()[0].data.c.get_counts())
    )

    decoded = json.loads(qwoac("decode", file, TINY, counts, "--json"))
    exact = json.loads(qwoac("simulate", TINY, "--angles", angles, "--json"))
    found, uniform = decoded["best_fraction"], exact["uniform_p_optimal"]
    print(f"optimum in {found:.3f} of shots; {exact['p_optimal']:.3f} if noiseless, {uniform:.3f} if guessed")
    assert decoded["best"]["cost"] == pytest.approx(exact["optimum"])
    # Shots that are no valid code count against us, and the guesser draws only valid ones.
    assert found > uniform + 5 * math.sqrt(uniform * (1 - uniform) / shots)
    assert decoded["valid_fraction"] < 0.99, "the simulation had no noise"
