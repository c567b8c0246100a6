"""The gates of a file that qwoac has just written, for the toolkits.

This is no reader of OpenQASM. It leans on the writer's layout, one statement to a line, and that is
why it is so much faster than the toolkits' readers. Each distinct line is looked at once.
"""

import functools
import re
from collections.abc import Callable, Container, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from ._errors import InputError

T = TypeVar("T")

DEFINITION = re.compile(r"^gate (\w+)(?:\(\w+\))? (.*) \{\n((?:  .*\n)*)\}\n", re.MULTILINE)
REGISTER = re.compile(r"^qubit\[(\d+)\] (\w+);$|^qreg (\w+)\[(\d+)\];$", re.MULTILINE)
PHYSICAL = re.compile(r"^// physical qubits: (\d+)$", re.MULTILINE)
MEASUREMENT = re.compile(r"^(?:c\[\d+\] = )?measure ([^ ;]+)", re.MULTILINE)
STATEMENT = re.compile(r" *(\w+)(?:\((.*)\))? (.*);")
# number*input + number, or in a definition also -theta and -(2*theta)
PRODUCT = re.compile(r"(?P<minus>-\(|-(?=[a-z]))?(?:(?P<factor>\S+)\*)?(?P<name>[a-z]\w*)\)?(?P<offset> .*)?")

# What other dialects call the gates of stdgates.inc and Qiskit.
ALIASES = {"cnot": "cx", "RZZ": "rzz", "zz": "rzz"}


class Angle(NamedTuple):
    """offset + factor * input, in radians. A constant has no input."""

    offset: float
    factor: float = 0.0
    input: str = ""

    def within(self, argument: "Angle") -> "Angle":
        """Gives an angle of a definition, whose input is its parameter, in a call with this argument."""
        if not self.input:
            return self
        return Angle(
            self.offset + self.factor * argument.offset, self.factor * argument.factor, argument.input
        )


class Gate(NamedTuple):
    name: str
    angles: tuple[Any, ...]  # of Angle; for a toolkit, of numbers and its own expressions
    qubits: tuple[int, ...]


class Statement(NamedTuple):
    name: str
    angles: tuple[Angle, ...]
    operands: list[str]


class Definition(NamedTuple):
    operands: list[str]
    body: list[Statement]


class Listing:
    """A circuit file taken apart. Qubits are numbered through the registers, or as the device has them."""

    def __init__(self, text: str, values: Mapping[str, float]) -> None:
        """values: those of the inputs, if they are bound."""
        if not text.startswith("OPENQASM"):
            raise InputError("a toolkit takes the circuit of any target but qir, whose file is its `text`")
        opening, _, stages = text.partition("\n// stage: ")
        self.values = values
        self.inputs: list[str] = re.findall(r"(?m)^input \S+ (\w+);$", opening)
        self.verbatim = "\n#pragma braket verbatim\n" in opening
        self.registers = {
            new or old: int(size or length) for size, new, old, length in REGISTER.findall(opening)
        }
        names = [f"{name}[{i}]" for name, size in self.registers.items() for i in range(size)]
        physical = PHYSICAL.search(opening)
        self.physical = physical is not None
        if physical and not names:
            names = [f"${i}" for i in range(int(physical[1]))]
        self.width = len(names)
        self.numbers = {name: i for i, name in enumerate(names)}
        self.definitions = {
            name: Definition(operands.split(", "), [statement(line) for line in body.splitlines()])
            for name, operands, body in DEFINITION.findall(opening)
        }
        gates, _, measurements = stages.rpartition("\n\n")
        self.lines = gates.splitlines()[1:]
        self.measured = [self.numbers[name] for name in MEASUREMENT.findall(measurements)]
        """The qubit that each classical bit reads."""

    def convert(
        self, known: Container[str], symbol: Callable[[str], Any], make: Callable[[Gate], T]
    ) -> list[T]:
        """Gives a toolkit's own object for each gate. Those that it does not know are written out.

        symbol makes its object for an input, and make that for a gate, once for each distinct one.
        """
        values = self.values or {name: symbol(name) for name in self.inputs}

        @functools.cache
        def value_of(angle: Angle) -> Any:
            if not angle.input:
                return angle.offset
            product = angle.factor * values[angle.input]
            return product + angle.offset if angle.offset else product

        @functools.cache
        def made(gate: Gate) -> T:
            return make(Gate(gate.name, tuple(map(value_of, gate.angles)), gate.qubits))

        @functools.cache
        def made_of(line: str) -> list[T]:
            if line in ("", "}") or line.startswith("//"):  # the brace ends a verbatim box
                return []
            name, angles, operands = statement(line)
            gate = Gate(name, angles, tuple([self.numbers[operand] for operand in operands]))
            return [made(part) for part in self.expand(gate, known)]

        return [item for line in self.lines for item in made_of(line)]

    def expand(self, gate: Gate, known: Container[str]) -> Iterator[Gate]:
        if gate.name in known:
            yield gate
            return
        formal, body = self.definitions[gate.name]
        qubits = dict(zip(formal, gate.qubits, strict=True))
        for name, angles, operands in body:
            if gate.angles:
                angles = tuple([angle.within(*gate.angles) for angle in angles])
            yield from self.expand(Gate(name, angles, tuple([qubits[q] for q in operands])), known)


def statement(line: str) -> Statement:
    name, angles, operands = parts(STATEMENT, line).groups()
    arguments = tuple(map(read_angle, angles.split(", "))) if angles else ()
    return Statement(ALIASES.get(name, name), arguments, operands.split(", "))


def read_angle(text: str) -> Angle:
    try:
        return Angle(float(text))
    except ValueError:
        found = parts(PRODUCT, text)
    factor = float(found["factor"] or 1) * (-1 if found["minus"] else 1)
    return Angle(float((found["offset"] or "0").replace(" ", "")), factor, found["name"])


def parts(pattern: re.Pattern[str], text: str) -> re.Match[str]:
    if found := pattern.fullmatch(text):
        return found
    raise InputError(f"{text!r} is not as this version of qwoac writes it")
