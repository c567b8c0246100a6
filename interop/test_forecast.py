"""forecast against Aer's density matrix, Aer's fake Kingston and Selene; decode against guesses."""

import json
import math
import re
from collections import Counter

import numpy as np
import pytest
import selene_sim
from qir_tools import run_selene, selene_rows
from qiskit import qasm3
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error
from qiskit_ibm_runtime.fake_provider import FakeKingston
from scipy.stats import binomtest, kstest

SIGMAS = 3.5  # that a right figure strays by once in 2,000 times


class Run:
    """An instance, and the commands on it."""

    def __init__(self, qwoac, folder, customers, *flags):
        self.qwoac, self.folder, self.flags = qwoac, folder, flags
        self.instance, self.file = folder / "instance.vrp", folder / "circuit"
        qwoac("generate", "--customers", customers, "--vehicles", 2, "-o", self.instance)
        qwoac("compile", self.instance, *flags, "-o", self.file)

    def forecast(self, *flags, **rates):
        if rates:
            (self.folder / "noise.json").write_text(json.dumps({"version": 1, **rates}))
            flags += ("--noise", self.folder / "noise.json")
        (row,) = json.loads(self.qwoac("forecast", self.instance, *self.flags, *flags, "--json"))["rows"]
        return row

    def decode(self, counts):
        path = self.folder / "counts.json"
        path.write_text(json.dumps(counts))
        return json.loads(self.qwoac("decode", self.file, self.instance, path, "--from=qiskit", "--json"))

    def assert_agrees(self, row, counts, shots=math.inf):
        """Holds each figure to its stated error, and to that of the other side's shots."""
        got = self.decode(counts)
        exact = json.loads(self.qwoac("simulate", self.instance, "--json"))
        assert got["best"]["cost"] == pytest.approx(exact["optimum"])
        valid, optimal = got["valid_fraction"], got["best_fraction"]
        among = optimal / valid
        for key, want, variance in [
            ("valid_fraction", valid, valid * (1 - valid)),
            ("p_optimal", optimal, optimal * (1 - optimal)),
            ("p_optimal_valid", among, among * (1 - among) / valid),
            ("expectation", got["expectation"], exact["sigma"] ** 2 / valid),
        ]:
            error = math.hypot(row[key + "_error"], math.sqrt(variance / shots))
            print(f"{key}: {row[key]:.5f}, and {want:.5f} outside: {(row[key] - want) / error:+.1f} errors")
            assert abs(row[key] - want) <= SIGMAS * error, key
        # An error so wide that a noiseless run would agree too shows nothing.
        assert 1 - valid > 20 * row["valid_fraction_error"]


def channel(rate, qubits):
    """Qiskit's depolarising channel of a given average infidelity."""
    return depolarizing_error(rate * 2**qubits / (2**qubits - 1), qubits)


def density_matrix_probabilities(source, two_qubit=0.0, one_qubit=0.0, readout=0.0, memory=0.0):
    """Runs a circuit layer by layer, with every qubit's memory error spelt out after each."""
    circuit = qasm3.loads(source)
    depth, layers, measured = dict.fromkeys(circuit.qubits, 0), {}, []
    for step in circuit.data:
        if step.name == "measure":
            measured.append(step.qubits[0])
            continue
        layer = max(depth[qubit] for qubit in step.qubits) + len(step.qubits) - 1
        depth.update(dict.fromkeys(step.qubits, layer))
        layers.setdefault(layer, []).append(step)
    noisy = circuit.copy_empty_like()
    for layer, steps in sorted(layers.items()):
        for step in steps:
            noisy.append(step)
            if rate := 0 if step.name == "rz" else two_qubit if len(step.qubits) == 2 else one_qubit:
                noisy.append(channel(rate, len(step.qubits)), step.qubits)
        for qubit in circuit.qubits if layer and memory else []:
            noisy.append(channel(memory, 1), [qubit])
    noisy.save_probabilities(measured)
    found = AerSimulator(method="density_matrix").run(noisy).result().data()["probabilities"]
    for bit in range(len(measured)):
        found = (1 - readout) * found + readout * found[np.arange(len(found)) ^ 1 << bit]
    return {f"{value:0{len(measured)}b}": max(0.0, p) for value, p in enumerate(found)}


@pytest.mark.parametrize(
    ("customers", "target", "rates"),
    [
        (3, "cx", {"two_qubit": 5e-3}),
        (3, "ibm", {"one_qubit": 3e-3}),
        (3, "cx", {"readout": 0.03}),
        (3, "cx", {"memory": 1e-3}),
        (3, "ibm", {"two_qubit": 0.01, "one_qubit": 1e-3, "readout": 0.01, "memory": 5e-4}),
        pytest.param(
            4, "cx", {"two_qubit": 2e-3, "one_qubit": 1e-4, "readout": 5e-3}, marks=pytest.mark.slow
        ),
    ],
)
def test_aers_density_matrix_agrees(qwoac, tmp_path, customers, target, rates):
    run = Run(qwoac, tmp_path, customers, "--target", target)
    run.assert_agrees(run.forecast(**rates), density_matrix_probabilities(run.file.read_text(), **rates))


@pytest.mark.parametrize("runs", [100, pytest.param(1000, marks=pytest.mark.slow)])
def test_the_stated_errors_cover_the_density_matrix(qwoac, tmp_path, runs):
    run, rates = Run(qwoac, tmp_path, 3, "--target=cx", "--no-verify"), {"two_qubit": 0.02}
    got = run.decode(density_matrix_probabilities(run.file.read_text(), **rates))
    rows = [run.forecast("--trajectories=40", "--seed", seed, **rates) for seed in range(runs)]
    for key, want in {
        "valid_fraction": got["valid_fraction"],
        "p_optimal": got["best_fraction"],
        "p_optimal_valid": got["best_fraction"] / got["valid_fraction"],
        "expectation": got["expectation"],
    }.items():
        strays = np.array([abs(row[key] - want) / row[key + "_error"] for row in rows])
        print(f"{key}: {np.mean(strays < 1):.0%} within one error, {np.mean(strays < 2):.0%} within two")
        assert 0.55 < np.mean(strays < 1) < 0.85 and np.mean(strays < 2) >= 0.9, key


@pytest.mark.parametrize("shots", [1500, pytest.param(20_000, marks=pytest.mark.slow)])
def test_selenes_depolarising_model_agrees(qwoac, tmp_path, shots):
    run = Run(qwoac, tmp_path, 4, "--target=qir")
    two, one, readout = 2e-3, 3e-4, 4e-3
    # Selene takes the chance of a Pauli, and not an average infidelity.
    model = selene_sim.DepolarizingErrorModel(
        p_2q=two * 5 / 4, p_1q=one * 3 / 2, p_meas=readout, random_seed=2
    )
    rows = selene_rows(run_selene(run.file.read_text(), shots, error_model=model))
    counts = Counter("".join(map(str, reversed(row))) for row in rows)
    run.assert_agrees(run.forecast(two_qubit=two, one_qubit=one, readout=readout), counts, shots)


@pytest.mark.parametrize("customers", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_aers_model_of_kingston_agrees(qwoac, tmp_path, customers):
    backend, shots = FakeKingston(), 1_000_000
    conf, props = tmp_path / "conf.json", tmp_path / "props.json"
    conf.write_text(json.dumps(backend.configuration().to_dict(), default=str))
    props.write_text(json.dumps(backend.properties().to_dict(), default=str))
    run = Run(qwoac, tmp_path, customers, "--device", conf, "--calibration", props)
    simulator = AerSimulator(method="density_matrix", noise_model=NoiseModel.from_backend(backend))
    counts = simulator.run(qasm3.load(run.file), shots=shots, seed_simulator=1).result().get_counts()
    row = run.forecast("--no-waiting")
    run.assert_agrees(row, counts, shots)
    assert run.forecast()["valid_fraction"] < row["valid_fraction"] - 10 * row["valid_fraction_error"]


@pytest.mark.parametrize("target", ["quantinuum", "braket-ionq", "braket-iqm", "ibm-ecr", "qir"])
def test_each_gate_of_the_file_has_one_error(qwoac, tmp_path, target):
    run = Run(qwoac, tmp_path, 3, "--target", target)
    text = re.sub(r"(?s)gate \w+.*?\}|(?m:^declare.*?$)", "", run.file.read_text())
    two = len(re.findall(r"(?m)(^\s*|qis__)(RZZ|rzz|zz|cz|ecr)[ (_]", text))
    one = len(re.findall(r"(?m)(^\s*|qis__)(rx|sx|x|gpi|gpi2|prx|rxy)[ (_]", text))
    row = run.forecast("--trajectories=2", two_qubit=1e-3, one_qubit=1e-4)
    assert row["two_qubit"] == two
    assert row["error_free"] == pytest.approx((1 - 1.25e-3) ** two * (1 - 1.5e-4) ** one, rel=1e-9)


@pytest.mark.parametrize("runs", [120, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("customers", "shots"), [(4, 30), (5, 2000)])
def test_uniform_guesses_have_uniform_p_values(qwoac, tmp_path, customers, shots, runs):
    run, rng = Run(qwoac, tmp_path, customers, "--no-verify"), np.random.default_rng(customers)
    width = (customers - 1).bit_length()

    def guess():
        stops = "".join(f"{code:0{width}b}" for code in rng.permutation(customers))
        return f"{rng.integers(2**customers):0{customers}b}" + stops

    found = [run.decode(Counter(guess() for _ in range(shots)))["p_value"] for _ in range(runs)]
    below = sum(p < 0.05 for p in found)
    print(f"{below} of {runs} below 0.05")
    assert binomtest(below, runs, 0.05).pvalue > 1e-3
    assert kstest(found, "uniform").pvalue > 1e-3
