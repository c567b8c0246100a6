"""Compile vehicle routing instances to checked quantum walk circuits.

Each function runs the `qwoac` command of its name, and its keywords are that command's flags:
`max_qubits=30` is `--max-qubits 30`. `print(qwoac.run("compile", help=True))` lists them.

    circuit = qwoac.compile("examples/tiny.vrp", layers=2)
    result = AerSimulator().run(circuit.to_qiskit()).result()
    circuit.decode(result).best.routes
"""

from ._circuit import BoundCircuit, Circuit, compile
from ._commands import (
    compare,
    decode,
    draw,
    forecast,
    generate,
    report,
    run,
    scaling,
    simulate,
    tune,
    verify,
)
from ._errors import CheckError, Error, InputError, QwoacWarning
from ._instance import Instance
from ._results import Decoding, Drawing, Record, Report, Result, Simulation, Table, Tuning, Verification

__all__ = [
    "BoundCircuit",
    "CheckError",
    "Circuit",
    "Decoding",
    "Drawing",
    "Error",
    "InputError",
    "Instance",
    "QwoacWarning",
    "Record",
    "Report",
    "Result",
    "Simulation",
    "Table",
    "Tuning",
    "Verification",
    "compare",
    "compile",
    "decode",
    "draw",
    "forecast",
    "generate",
    "report",
    "run",
    "scaling",
    "simulate",
    "tune",
    "verify",
]
