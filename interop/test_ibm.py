"""Routed files against qiskit-ibm-runtime's own checks and its fake backends. No account is needed."""

import copy
import json
import math
import re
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


@pytest.mark.parametrize("name", ["Kingston", "Boston", "Miami", "Strasbourg"])
def test_passes_the_instruction_set_check(qwoac, device, name):
    circuit, target = (
        qasm3.loads(qwoac("compile", TINY, "--phase", "tables", *device(name))),
        backend(name).target,
    )
    validate_isa_circuits([circuit], target)
    for step in circuit.data:
        qubits = tuple(circuit.find_bit(qubit).index for qubit in step.qubits)
        assert target[step.name][qubits].error < 1, f"{step.name} on {qubits} is dead"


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
