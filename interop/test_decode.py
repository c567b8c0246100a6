"""decode reads what Qiskit, IBM's encoder, Braket, Cirq, pytket and QDK really write."""

import json
import math
from itertools import pairwise

import cirq
import numpy as np
import pytest
from braket.default_simulator import StateVectorSimulator
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program
from cirq.contrib.qasm_import import circuit_from_qasm
from pytket import Bit
from pytket.backends.backendresult import BackendResult
from pytket.utils.outcomearray import OutcomeArray
from qdk import openqasm
from qiskit import QuantumCircuit, qasm3
from qiskit_aer import AerSimulator
from qiskit_aer.primitives import SamplerV2
from qiskit_ibm_runtime import RuntimeEncoder

TINY = "examples/tiny.vrp"
POINTS, DEMANDS, CAPACITY = [(20, 10), (5, 30), (28, 42), (50, 18)], [0, 4, 3, 5], 8
PENALTY, SHOTS = 20, 400


def cost_and_overload(bits):
    """Costs one shot of the tiny instance, given with classical bit 0 first."""
    bits = [int(bit) for bit in bits]
    order = [1 + bits[2 * j] + 2 * bits[2 * j + 1] for j in range(3)]
    assert sorted(order) == [1, 2, 3]
    routes = [
        [customer for customer, vehicle in zip(order, bits[6:], strict=True) if vehicle == k] for k in (0, 1)
    ]
    length = sum(
        round(math.dist(POINTS[a], POINTS[b])) for route in routes for a, b in pairwise([0, *route, 0])
    )
    return length, sum(max(0, sum(DEMANDS[customer] for customer in route) - CAPACITY) for route in routes)


@pytest.fixture
def circuit_file(tmp_path):
    return tmp_path / "circuit.qasm"


@pytest.fixture
def compile_tiny(qwoac, circuit_file):
    def run(*flags):
        qwoac("compile", TINY, "--penalty", PENALTY, "-o", circuit_file, *flags)
        return circuit_file.read_text()

    return run


@pytest.fixture
def check(qwoac, circuit_file, tmp_path):
    """Returns a function that holds the decoding of a saved text against the shots it came from."""

    def run(saved, rows, *flags):
        counts = tmp_path / "counts.json"
        counts.write_text(saved)
        got = json.loads(qwoac("decode", circuit_file, TINY, counts, "--json", *flags))
        costs = [cost_and_overload(row) for row in rows]
        feasible = [length for length, overload in costs if overload == 0]
        assert (got["shots"], got["valid_fraction"]) == (len(costs), 1)
        assert got["feasible_fraction"] == len(feasible) / len(costs)
        assert got["best"]["cost"] == min(feasible)
        assert got["expectation"] == pytest.approx(
            np.mean([length + PENALTY * over for length, over in costs])
        )

    return run


def test_qiskit_results(compile_tiny, check):
    circuit = qasm3.loads(compile_tiny("--target", "cx"))
    result = AerSimulator().run(circuit, shots=SHOTS, memory=True, seed_simulator=1).result()
    rows = [shot[::-1] for shot in result.get_memory()]
    check(json.dumps(result.get_counts()), rows)
    check(str(result.get_counts()), rows)
    check(json.dumps(result.get_counts().hex_outcomes()), rows)
    check(json.dumps(result.get_memory()), rows)
    check(json.dumps(result.to_dict(), default=str), rows)
    check(json.dumps(result, cls=RuntimeEncoder), rows)


def test_sampler_results(compile_tiny, check):
    circuit = qasm3.loads(compile_tiny("--target", "cx"))
    result = SamplerV2(seed=1).run([circuit], shots=SHOTS).result()
    bits = result[0].data.c
    rows = bits.to_bool_array(order="little")
    for saved in (
        result,
        result[0],
        bits,
        bits.get_counts(),
        rows.tolist(),
        {"c": rows},
        np.asfortranarray(rows),
        bits.get_int_counts(),
        bits.to_bool_array(),
    ):
        check(json.dumps(saved, cls=RuntimeEncoder), rows)
    check(str(bits.get_int_counts()), rows)
    check(str(bits.to_bool_array().tolist()), rows, "--from", "qiskit")
    check(repr(bits.to_bool_array()[:50]), rows[:50], "--from", "qiskit")
    check(str(dict(zip(*np.unique(bits.get_bitstrings(), return_counts=True), strict=True))), rows)
    samples = [hex(int(shot, 2)) for shot in bits.get_bitstrings()]
    check(
        json.dumps({"results": [{"data": {"c": {"samples": samples, "num_bits": 9}}}]}), rows, "--from", "ibm"
    )


def test_parameter_sweep(compile_tiny, check):
    circuit = qasm3.loads(compile_tiny("--target", "cx", "--parametric"))
    result = SamplerV2(seed=1).run([(circuit, [[-0.01, 1], [-0.03, 2], [0, 0]])], shots=SHOTS).result()
    check(
        json.dumps(result, cls=RuntimeEncoder), result[0].data.c.to_bool_array(order="little").reshape(-1, 9)
    )


def test_braket_results(compile_tiny, check):
    program = Program(source=compile_tiny("--target", "braket"))
    result = LocalSimulator().run(program, shots=SHOTS).result()
    check(json.dumps(result.measurement_counts), result.measurements)
    check(str(result.measurement_counts), result.measurements, "--from", "braket")
    check(str(result.measurements[:50]), result.measurements[:50])
    saved = {"measured_qubits": result.measured_qubits, "measurement_counts": result.measurement_counts}
    check(json.dumps(saved), result.measurements)

    raw = StateVectorSimulator().run(program, shots=SHOTS)
    rows = raw.measurements
    check(raw.json(), rows)
    raw.measuredQubits, raw.measurements = raw.measuredQubits[::-1], [row[::-1] for row in rows]
    check(raw.json(), rows)


def test_cirq_results(compile_tiny, check):
    result = cirq.Simulator(seed=1).run(
        circuit_from_qasm(compile_tiny("--target", "qasm2")), repetitions=SHOTS + 1
    )
    rows = np.hstack([result.measurements[f"c_{i}"] for i in range(9)])
    check(cirq.to_json(result), rows)
    check(json.dumps({key: column.tolist() for key, column in result.measurements.items()}), rows)
    check(cirq.to_json(result.records), rows)
    check(str(result.records), rows)
    check(str(result.multi_measurement_histogram(keys=[f"c_{i}" for i in range(9)])), rows)


def test_pytket_results(compile_tiny, check):
    circuit = qasm3.loads(compile_tiny("--target", "cx"))
    rows = SamplerV2(seed=1).run([circuit], shots=SHOTS).result()[0].data.c.to_bool_array(order="little")
    compile_tiny("--target", "quantinuum")
    # Quantinuum's backend lists the bits from last to first.
    bits, outcomes = [Bit("c", i) for i in reversed(range(9))], OutcomeArray.from_readouts(rows[:, ::-1])
    by_shot = BackendResult(c_bits=bits, shots=outcomes)
    by_count = BackendResult(c_bits=bits, counts=outcomes.counts())
    check(json.dumps(by_shot.get_shots().tolist()), rows)
    check(json.dumps(by_shot.to_dict()), rows)
    check(json.dumps(by_count.to_dict(), default=int), rows)
    check(str(by_count.to_dict()), rows)
    check(str(by_count.get_counts()), rows)
    check(str(by_shot.get_empirical_distribution()), rows)


def test_qdk_results(compile_tiny, check):
    source = compile_tiny("--target", "cx")
    shots = openqasm.run(source, shots=SHOTS, seed=1)
    check(str(shots), [[str(bit) == "One" for bit in shot] for shot in shots])
    strings = openqasm.run(source, shots=SHOTS, seed=1, as_bitstring=True)
    check(json.dumps(strings), strings)


def test_rows_that_are_valid_in_both_orders(qwoac, circuit_file, tmp_path):
    """With four customers and one vehicle, only the producer can tell the order."""
    instance, counts = "testdata/counts/one-vehicle.json", tmp_path / "counts.json"
    qwoac("compile", instance, "--target", "cx", "-o", circuit_file)
    bits = SamplerV2(seed=1).run([qasm3.load(circuit_file)], shots=SHOTS).result()[0].data.c

    def decode(saved, *flags):
        counts.write_text(json.dumps(saved, cls=RuntimeEncoder))
        return json.loads(qwoac("decode", circuit_file, instance, counts, "--json", *flags))

    known = decode(bits)
    assert (known["best"]["cost"], known["warnings"]) == (115, [])
    assert decode(bits.to_bool_array(), "--from", "qiskit") == known
    assert decode(bits.to_bool_array().tolist(), "--from", "qiskit") == known
    assert "bit order is a guess" in decode(bits.to_bool_array())["warnings"][0]


def test_wider_than_a_machine_word(qwoac, circuit_file, tmp_path):
    town = "examples/town.vrp"
    routes = [[1, 12, 11, 10], [3, 2, 4, 5], [6, 7, 8, 9]]
    stops = [(customer, vehicle) for vehicle, route in enumerate(routes) for customer in route]
    bits = [(customer - 1) >> i & 1 for customer, _ in stops for i in range(4)]
    bits += [vehicle >> i & 1 for _, vehicle in stops for i in range(2)]
    state = QuantumCircuit(72)
    state.x(np.flatnonzero(bits))
    state.measure_all()
    result = SamplerV2(options={"backend_options": {"method": "stabilizer"}}).run([state], shots=3).result()

    qwoac("compile", town, "--only", "prep", "--no-verify", "-o", circuit_file)
    counts, solution = tmp_path / "counts.json", tmp_path / "best.sol"
    counts.write_text(json.dumps(result, cls=RuntimeEncoder))
    best = json.loads(qwoac("decode", circuit_file, town, counts, "--json", "-o", solution))["best"]
    assert (best["routes"], best["cost"]) == (routes, 429)
    assert json.loads(qwoac("cost", town, solution, "--json"))["cost"] == 429
