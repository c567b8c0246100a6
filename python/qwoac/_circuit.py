"""A compiled circuit, and the ways from it into each toolkit and back."""

import functools
import json
import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _commands
from ._call import Flags, calling
from ._errors import Error, InputError, QwoacWarning
from ._files import File, StrPath
from ._gates import Listing
from ._instance import Instance
from ._results import Decoding, Drawing, Report, Tuning, Verification, preformatted

if TYPE_CHECKING:
    import braket.circuits
    import cirq
    import pytket.circuit
    import qiskit


class Runnable:
    """What circuits can do, bound or not. In every toolkit the gates are its own, with nothing defined."""

    def __init__(self, file: File, instance: Instance, values: Mapping[str, float]) -> None:
        self._file, self._values = file, values
        self.instance = instance

    def to_qiskit(self) -> "qiskit.QuantumCircuit":
        """A routed circuit has all the device's qubits, and needs no transpiling."""
        with needing("qiskit"):
            from ._toolkits.qiskit import convert
        return convert(self._listing())

    def to_pytket(self) -> "pytket.circuit.Circuit":
        """A routed circuit is on `Node`s. Inputs are in radians, as everywhere else."""
        with needing("pytket"):
            from ._toolkits.pytket import convert
        return convert(self._listing())

    def to_braket(self) -> "braket.circuits.Circuit":
        """For a target with a machine's own gates, they are in a verbatim box."""
        with needing("amazon-braket-sdk"):
            from ._toolkits.braket import convert
        return convert(self._listing())

    def to_cirq(self) -> "cirq.Circuit":
        """The qubits are `LineQubit`s, and bit i has the key `c_i`."""
        with needing("cirq-core"):
            from ._toolkits.cirq import convert
        return convert(self._listing())

    def decode(self, counts: object, **flags: object) -> Decoding:
        """Turns shots into routes. See `qwoac.decode`."""
        return _commands.decode(self._file, self.instance, counts, **flags)

    def _listing(self) -> Listing:
        return Listing(self._file.content.decode(), self._values)


class Circuit(Runnable):
    """What `qwoac.compile` gives. The keys of its `report`, such as `two_qubit`, are its attributes too."""

    def __init__(self, file: File, instance: Instance, report: Report, flags: Flags) -> None:
        super().__init__(file, instance, {})
        self.report, self._flags = report, flags

    @property
    def text(self) -> str:
        """The file, in OpenQASM or QIR."""
        return self._file.content.decode()

    def save(self, path: StrPath) -> None:
        """Writes the file."""
        Path(path).write_bytes(self._file.content)

    def bind(
        self,
        angles: Tuning | StrPath | None = None,
        *,
        gamma: float | None = None,
        time: float | None = None,
        beta: float | None = None,
    ) -> "BoundCircuit":
        """Fills in a parametric circuit from tuned angles, or from γ, t and β as `compile` takes them.

        What is left out keeps the value that it had in `compile`. Angles tuned for another instance,
        penalty or number of layers are refused.
        """
        if not isinstance(angles, Tuning | str | os.PathLike | None):
            raise InputError("bind takes the result of qwoac.tune, or the keywords gamma, time and beta")
        with calling("inputs") as call:
            flags = {"angles": angles, "gamma": gamma, "time": time, "beta": beta}
            values = json.loads(call.text([self._file, self.instance], flags), parse_int=float)
        return BoundCircuit(self._file, self.instance, values)

    def verify(
        self, rewritten: "StrPath | qiskit.QuantumCircuit | None" = None, **flags: object
    ) -> Verification:
        """Checks this circuit, or proves that another tool's rewriting of it is equal. See `qwoac.verify`."""
        if rewritten is None:
            return _commands.verify(self, self.instance, **flags)
        return _commands.verify(rewritten, self.instance, original=self, **flags)

    def draw(self, **flags: object) -> Drawing:
        """Draws the circuit. The keywords are those that `qwoac draw` adds to those of `compile`."""
        known = _commands.keywords_of("draw") - {"output"}
        compiled = {name: value for name, value in self._flags.items() if name in known}
        return _commands.draw(self.instance, **compiled | flags)

    def _as_file(self) -> File:
        return self._file

    def __getattr__(self, name: str) -> Any:
        if name in vars(self).get("report", ()):
            return self.report[name]
        raise AttributeError(f"neither the circuit nor its report has {name!r}", name=name, obj=self)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.report]

    def __repr__(self) -> str:
        return repr(self.report)

    def _repr_html_(self) -> str:
        return self._picture + self.report._repr_html_()

    @functools.cached_property
    def _picture(self) -> str:
        """Drawing builds the circuit again, so it waits until a notebook asks."""
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", QwoacWarning)  # compile gave them
                return self.draw()._repr_html_()
        except Error as error:
            return preformatted(f"not drawn: {error}")


class BoundCircuit(Runnable):
    """A parametric circuit with a value for each input."""

    @property
    def inputs(self) -> dict[str, float]:
        """The values by name, for a toolkit's own binding or sweep. They are in Qiskit's order."""
        return dict(self._values)

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {value:.6g}" for name, value in self._values.items())
        return f"<qwoac.BoundCircuit {values}>"


def compile(instance: Instance | StrPath, **flags: object) -> Circuit:
    """Builds the circuit and checks it. A circuit that does not pass raises CheckError."""
    with calling("compile") as call:
        report, file = call.result_and_output(Report, instance, "circuit.qasm", flags)
    if not isinstance(instance, Instance):  # so that decoding does not mind if the file moves
        instance = Instance._of_file(File.read(instance))
    return Circuit(file, instance, report, flags)


@contextmanager
def needing(package: str) -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{error}: pip install {package}", name=error.name) from None
