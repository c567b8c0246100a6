"""An instance from lists or arrays, which the program gets in its JSON form."""

import math
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._files import File, StrPath, plain

ArrayLike = Any  # lists, tuples, NumPy or pandas, of which the package needs none


class Instance:
    """A depot, customers and vehicles. Routes number the customers from 1, as the rows do."""

    def __init__(
        self,
        *,
        distances: ArrayLike = None,
        demands: ArrayLike,
        capacities: ArrayLike,
        coordinates: ArrayLike = None,
        unit_costs: ArrayLike = None,
        fixed_costs: ArrayLike = None,
        name: str = "instance",
    ) -> None:
        """
        distances: a square matrix, whose row i holds the distances from node i. Node 0 is the depot.
        demands: one for each node, the depot's 0 first.
        capacities: one for each vehicle.
        coordinates: an x and y for each node. They serve plots, and give the distances if nothing else does.
        unit_costs, fixed_costs: each vehicle's price for a unit of distance (1), and for being used (0).
        """
        if distances is None and coordinates is None:
            raise InputError("an instance needs distances or coordinates")
        matrix = None if distances is None else rows("distances", distances)
        places = None if coordinates is None else rows("coordinates", coordinates, width=2)
        size = len(matrix or places or ())
        amounts = numbers("demands", demands, size, "one for each node, the depot's 0 first")
        nodes = [{"demand": amount} for amount in amounts]
        if places is not None:
            if len(places) != size:
                raise InputError(f"coordinates has {len(places)} rows, but distances has {size}")
            nodes = [node | {"x": x, "y": y} for node, (x, y) in zip(nodes, places, strict=True)]

        form = {"version": 1, "name": str(name), "depot": nodes[0], "customers": nodes[1:]}
        form |= {"distances": matrix, "vehicles": fleet(capacities, unit_costs, fixed_costs)}
        self._file = File.of_json("instance.json", form)
        self._title = f"{str(name)!r}, n = {size - 1}, K = {len(capacities)}"

    @classmethod
    def _of_file(cls, file: File) -> "Instance":
        instance = cls.__new__(cls)
        instance._file, instance._title = file, repr(file.name)
        return instance

    def save(self, path: StrPath) -> None:
        """Writes a file that the command line reads as the same instance."""
        Path(path).write_bytes(self._file.content)

    def _as_file(self) -> File:
        return self._file

    def __repr__(self) -> str:
        return f"<qwoac.Instance {self._title}>"


def fleet(capacities: ArrayLike, unit_costs: ArrayLike, fixed_costs: ArrayLike) -> list[dict[str, float]]:
    each = "one for each vehicle"
    vehicles = [{"capacity": capacity} for capacity in numbers("capacities", capacities, None, each)]
    for key, costs in ("unit_cost", unit_costs), ("fixed_cost", fixed_costs):
        if costs is not None:
            for vehicle, cost in zip(vehicles, numbers(f"{key}s", costs, len(vehicles), each), strict=True):
                vehicle[key] = cost
    return vehicles


def rows(name: str, table: ArrayLike, width: int | None = None) -> list[list[float]]:
    """Checks a table, which is square unless it has a width. In Python a triangle is likely a slip."""
    table = plain(table)
    if not isinstance(table, list) or not table:
        raise InputError(f"{name} must have a row for each node")
    meaning = "x and y" if width else "one for each row"
    return [numbers(f"{name}[{i}]", row, width or len(table), meaning) for i, row in enumerate(table)]


def numbers(name: str, values: ArrayLike, length: int | None, meaning: str) -> list[float]:
    """Checks only what JSON could not carry or would hide. The program judges the values."""
    values = plain(values)
    if not isinstance(values, list) or not values:
        raise InputError(f"{name} must be a list of numbers: {meaning}")
    if length is not None and len(values) != length:
        raise InputError(f"{name} has length {len(values)}, but needs {length}: {meaning}")
    for i, value in enumerate(values):
        if isinstance(value, bool) or not isinstance(value, Real | Decimal) or not math.isfinite(value):
            raise InputError(f"{name}[{i}] is {value!r}, which is not a finite number")
    return [float(value) for value in values]
