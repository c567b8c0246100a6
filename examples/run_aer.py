"""Samples a circuit on Qiskit Aer and prints the counts, for `qwoac decode`.

pip install qiskit qiskit-qasm3-import qiskit-aer
python examples/run_aer.py circuit.qasm > counts.json
"""

import json
import sys

from qiskit import qasm3, transpile
from qiskit_aer import AerSimulator


def sample(path: str, shots: int = 1000) -> dict[str, int]:
    simulator = AerSimulator(seed_simulator=1)
    # Aer does not know the gates that the file defines, so they are written out first.
    circuit = transpile(qasm3.load(path), simulator, optimization_level=0)
    return simulator.run(circuit, shots=shots).result().get_counts()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(json.dumps(sample(sys.argv[1]), indent=2, sort_keys=True))
