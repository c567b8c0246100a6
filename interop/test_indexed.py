"""Aer runs the indexed QWOA and trips by runs, and agrees with NumPy working from their definitions."""

import itertools
import json

import numpy as np
import pytest
from qiskit import qasm2, qasm3
from reference import aer_state

GAMMA, TIME, BETA, SIGMA, PENALTY = -1.1, 1.9, 0.4, 25.0, 20
ANGLES = [(GAMMA / SIGMA * BETA, TIME), (GAMMA / SIGMA, TIME * BETA)]
SCHEDULE = ["--gamma", GAMMA, "--time", TIME, "--beta", BETA]


class Problem:
    """A seeded instance with one-way distances and fixed costs."""

    def __init__(self, folder, customers, vehicles, equal):
        rng = np.random.default_rng(customers)
        self.n, self.k, self.equal = customers, vehicles, equal
        self.distances = rng.integers(1, 60, (customers + 1,) * 2) * (1 - np.eye(customers + 1, dtype=int))
        self.demands = rng.integers(1, 6, customers)
        self.fleet = [
            {"capacity": 5 + kind, "unit_cost": 1 + kind / 4, "fixed_cost": 7 + 3 * kind}
            for kind in ([0] * vehicles if equal else range(vehicles))
        ]
        self.path = folder / "instance.json"
        stops = [{"demand": int(demand)} for demand in self.demands]
        instance = {"version": 1, "customers": stops, "distances": self.distances.tolist()}
        self.path.write_text(json.dumps(instance | {"vehicles": self.fleet}))

    def states(self):
        assignments = itertools.product(range(self.k), repeat=self.n)
        return list(itertools.product(itertools.permutations(range(self.n)), assignments))

    def is_canonical(self, perm, assign):
        if self.equal:  # the vehicles first appear as 0, 1, 2, ... when the customers are taken in order
            appearance = list(dict.fromkeys(assign[perm.index(code)] for code in range(self.n)))
            if appearance != list(range(len(appearance))):
                return False
        return list(assign) == sorted(assign)

    def cost(self, perm, assign):
        """Each run of positions is a trip, which on a canonical solution is the whole route."""
        cost, loads = 0.0, {}
        for k, run in itertools.groupby(range(self.n), assign.__getitem__):
            codes = [perm[j] for j in run]
            stops = [0, *(code + 1 for code in codes), 0]
            cost += self.fleet[k]["unit_cost"] * self.distances[stops[:-1], stops[1:]].sum()
            loads[k] = loads.get(k, 0) + self.demands[codes].sum()
        for k, load in loads.items():
            cost += self.fleet[k]["fixed_cost"] + PENALTY * max(0, load - self.fleet[k]["capacity"])
        return cost

    def index(self, perm, assign):
        b, c = (self.n - 1).bit_length(), (self.k - 1).bit_length()
        return sum(perm[j] << j * b | assign[j] << self.n * b + j * c for j in range(self.n))

    def compile(self, qwoac, *flags):
        path = self.path.with_suffix(".qasm")
        settings = ["--penalty", PENALTY, "--layers", 2, "--sigma", SIGMA]
        qwoac("compile", self.path, *settings, *flags, "--no-verify", "-o", path)
        return path

    def assert_state(self, circuit, states, amplitudes):
        got, measured = aer_state(circuit)
        assert measured == list(range(len(measured)))
        want = np.zeros(len(got), complex)
        want[[self.index(*state) for state in states]] = amplitudes
        assert np.abs(got - np.exp(1j * np.angle(np.vdot(want, got))) * want).max() < 1e-9

    def assert_indexed(self, circuit):
        states = [state for state in self.states() if self.is_canonical(*state)]
        costs, size = np.array([self.cost(*state) for state in states]), len(states)
        values, vectors = np.linalg.eigh((1 - np.eye(size)) / max(1, size - 1))
        amplitudes = np.full(size, size**-0.5)
        for gamma, time in ANGLES:
            amplitudes = amplitudes * np.exp(-1j * gamma * costs)
            amplitudes = vectors @ (np.exp(-1j * time * values) * (vectors.T @ amplitudes))
        self.assert_state(circuit, states, amplitudes)


SMALL = [
    (n, k, equal) for n in (2, 3, 4) for k, equal in [(1, True), *itertools.product((2, 3), (True, False))]
]


@pytest.mark.parametrize(
    ("customers", "vehicles", "equal"), [(1, 2, False), (1, 3, False), (5, 1, True), *SMALL]
)
def test_indexed_state(qwoac, tmp_path, customers, vehicles, equal):
    problem = Problem(tmp_path, customers, vehicles, equal)
    path = problem.compile(qwoac, "--algorithm=indexed", "--target=qasm2", "--max-qubits=18", *SCHEDULE)
    problem.assert_indexed(qasm2.load(path))


@pytest.mark.slow
@pytest.mark.parametrize("equal", [True, False])
def test_start_state_by_steps(qwoac, tmp_path, equal):
    """Five customers are the fewest that are inserted or shuffled, and not made from a table."""
    problem = Problem(tmp_path, 5, 2, equal)
    path = problem.compile(qwoac, "--algorithm=indexed", "--target=qasm2", "--only=prep")
    states = [state for state in problem.states() if problem.is_canonical(*state)]
    problem.assert_state(qasm2.load(path), states, len(states) ** -0.5)


@pytest.mark.parametrize("phase", ["tables", "sorted"])
@pytest.mark.parametrize("equal", [True, False])
def test_parametric_indexed_state(qwoac, tmp_path, equal, phase):
    problem = Problem(tmp_path, 3, 2, equal)
    circuit = qasm3.load(problem.compile(qwoac, "--algorithm=indexed", "--parametric", "--phase", phase))
    gammas, times = zip(*ANGLES, strict=True)
    problem.assert_indexed(circuit.assign_parameters([*gammas, *times]))


@pytest.mark.parametrize(
    ("customers", "vehicles", "phase"),
    [(3, 2, "sorted"), (3, 3, "tables"), (3, 3, "direct"), (4, 2, "tables"), (4, 3, "direct")],
)
def test_phases_of_runs(qwoac, tmp_path, customers, vehicles, phase):
    """With no walk time, the layers only turn each state by its cost."""
    problem = Problem(tmp_path, customers, vehicles, equal=False)
    angles = ["--gamma", GAMMA, "--time", 0, "--beta", BETA]
    path = problem.compile(qwoac, "--routes=runs", "--target=qasm2", "--phase", phase, *angles)
    states = problem.states()
    phases = sum(gamma for gamma, _ in ANGLES) * np.array([problem.cost(*state) for state in states])
    problem.assert_state(qasm2.load(path), states, np.exp(-1j * phases) / len(states) ** 0.5)
