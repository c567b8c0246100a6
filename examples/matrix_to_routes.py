from qiskit_aer import AerSimulator

import qwoac

km = [[0, 20, 34, 27, 26], [28, 0, 24, 45, 48], [26, 31, 0, 26, 44], [33, 41, 35, 0, 25], [20, 42, 47, 32, 0]]
instance = qwoac.Instance(distances=km, demands=[0, 3, 4, 2, 5], capacities=[7, 10])
circuit = qwoac.compile(instance, layers=2, tune=True, max_qubits=16)
result = AerSimulator().run(circuit.to_qiskit(), shots=1000).result()
best = circuit.decode(result).best
print(best.cost, best.routes)
