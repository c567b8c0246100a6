"""A function for each command. None knows the flags, so a new flag is a new keyword by itself."""

import functools
import os
import re
from typing import Any, overload

from ._call import calling
from ._counts import counts_file
from ._errors import InputError
from ._files import File, Storable, StrPath
from ._instance import Instance
from ._results import Decoding, Drawing, Report, Result, Simulation, Table, Tuning, Verification


def run(command: str, /, *files: StrPath | Storable, **flags: object) -> str:
    """Gives what any command prints, such as a table in LaTeX."""
    with calling(command) as call:
        return call.text(files, flags)


@functools.cache
def keywords_of(command: str) -> frozenset[str]:
    names = re.findall(r"(?m)^ +(?:-\w, )?--([\w-]+)", run(command, help=True))
    return frozenset(name.replace("-", "_") for name in names)


@overload
def report(instance: Instance | StrPath, **flags: object) -> Report: ...
@overload
def report(instance: list[Any] | tuple[Any, ...], **flags: object) -> Table: ...
def report(instance: Any, **flags: object) -> Report | Table:
    """Counts the qubits and gates of the circuit that `compile` would give. A list gives a row for each."""
    with calling("report") as call:
        if isinstance(instance, list | tuple):
            return call.result(Table, instance, flags)
        return call.result(Report, [instance], flags)


def simulate(instance: Instance | StrPath, **flags: object) -> Simulation:
    """Runs the exact algorithm, without gates. With `shots`, the result can be decoded."""
    with calling("simulate") as call:
        return call.result(Simulation, [instance], flags)


def tune(instance: Instance | StrPath, **flags: object) -> Tuning:
    """Finds the angles that minimise the expected cost."""
    with calling("tune") as call:
        tuning, file = call.result_and_output(Tuning, instance, "angles.json", flags)
    tuning._file = file
    return tuning


def forecast(instance: Instance | StrPath, **flags: object) -> Table:
    """Runs the compiled gates under noise, with a row for each of `customers` and of `layers`."""
    with calling("forecast") as call:
        return call.result(Table, [instance], flags)


def compare(instance: Instance | StrPath, **flags: object) -> Table:
    """Tunes PS-QWOA and the earlier algorithms alike, with a row for each of `layers`."""
    with calling("compare") as call:
        return call.result(Table, [instance], flags)


def scaling(**flags: object) -> Result:
    """Counts a layer's gates against the number of customers, from `from_` up to `to`."""
    with calling("scaling") as call:
        return call.result(Result, [], flags)


def verify(circuit: Any, instance: Instance | StrPath, **flags: object) -> Verification:
    """Checks a Circuit, a file or a circuit of Qiskit's. Unless it passes, this raises CheckError."""
    if hasattr(circuit, "assign_parameters"):
        from qiskit import qasm3

        circuit = File("qiskit.qasm", qasm3.dumps(circuit).encode())
    with calling("verify") as call:
        return call.result(Verification, [circuit, instance], flags)


def decode(
    circuit: StrPath | Storable, instance: Instance | StrPath, counts: object, **flags: object
) -> Decoding:
    """Turns shots into routes. If none is feasible, this raises CheckError.

    counts is the result object of Qiskit, pytket, Braket, Cirq or Selene, or a file, or bare counts
    or shots. Those do not state their order of bits, which `from_` then settles.
    """
    with calling("decode") as call:
        return call.result(Decoding, [circuit, instance, counts_file(counts)], flags)


def generate(**flags: object) -> Instance:
    """Makes a seeded random instance."""
    text, output = run("generate", **flags), flags.get("output")
    if not text and isinstance(output, str | os.PathLike):
        return Instance._of_file(File.read(output))
    return Instance._of_file(File("random.vrp", text.encode()))


def draw(instance: Instance | StrPath, **flags: object) -> Drawing:
    """Draws the circuit. With `output` it is saved too, in the format that the file's ending names."""
    if flags.get("output"):
        run("draw", instance, **flags)
    elif flags.get("format") or flags.get("list"):
        raise InputError("for text, or a list of the gadgets, use qwoac.run('draw', …)")
    return Drawing(run("draw", instance, **flags | {"output": None, "format": "svg"}))
