"""What the commands return. The annotations name the keys most in use, and every other is there too."""

import base64
import html
from pathlib import Path
from typing import Any, Literal, TypeVar

from ._files import File, StrPath

R = TypeVar("R", bound="Result")


class Record(dict[str, Any]):
    """An object of a command's JSON: a dictionary whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"there is no {name!r}, only {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Result(Record):
    """All that a command gives with --json. It prints as the command does without."""

    _summary: str
    notes: list[str]
    """The command's remarks, such as the defaults that it chose."""

    @classmethod
    def _of_json(cls: type[R], value: Any) -> R:
        return cls(value)

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return preformatted(self._summary)


class Report(Result):
    """The counts of a circuit's qubits and gates."""

    qubits: int
    two_qubit: int
    depth: int
    two_qubit_depth: int
    gates: dict[str, int]
    stages: dict[str, Record]


class Simulation(Result):
    """What the algorithm would find, without noise."""

    expectation: float
    optimum: float | None
    p_optimal: float
    p_feasible: float
    likeliest: list[Record]


class Tuning(Result):
    """Tuned angles, for the keyword `angles` and for `Circuit.bind`."""

    _file: File
    layers: list[Record]
    sigma: float
    converged: bool

    def _as_file(self) -> File:
        return self._file


class Table(Result):
    """A result in rows, which `pandas.DataFrame(table.rows)` takes as they are."""

    rows: list[Record]

    @classmethod
    def _of_json(cls, value: Any) -> "Table":
        """report gives its rows as a bare list, or the only one by itself."""
        if isinstance(value, list):
            return cls(rows=value)
        return cls(value) if "rows" in value else cls(rows=[value])


class Verification(Result):
    """The check of a circuit. Any verdict but "passed" comes only inside a CheckError, and is false."""

    verdict: Literal["passed", "failed", "unchecked"]
    checks: list[Record]

    def __bool__(self) -> bool:
        return self.verdict == "passed"


class Decoding(Result):
    """The routes in some shots. `best` and each of `solutions` has `cost`, `routes` and `loads`."""

    best: Record
    solutions: list[Record]
    shots: int | None
    valid_fraction: float
    feasible_fraction: float
    best_fraction: float
    expectation: float
    p_value: float | None


class Drawing:
    """A picture of a circuit, which a notebook shows."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: StrPath) -> None:
        """Writes the SVG. For another format, give `draw` its `output`."""
        Path(path).write_bytes(self.svg.encode())

    def _repr_html_(self) -> str:
        # As an image, its styles and names cannot meet those of the page.
        data = base64.b64encode(self.svg.encode()).decode()
        return f'<img alt="The circuit" style="max-width: 100%" src="data:image/svg+xml;base64,{data}">'


def preformatted(text: str) -> str:
    # The classes keep Jupyter from typesetting what stands between two dollar signs.
    return f'<pre class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</pre>'
