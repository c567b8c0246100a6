"""Files held in memory, so that nothing stays on disk between calls."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

StrPath = str | os.PathLike[str]


@dataclass(frozen=True)
class File:
    """The name counts too: it shows in messages, and an instance's can give its fleet."""

    name: str
    content: bytes = field(repr=False)

    @classmethod
    def read(cls, path: StrPath) -> "File":
        return cls(Path(path).name, Path(path).read_bytes())

    @classmethod
    def of_json(cls, name: str, value: object) -> "File":
        # What JSON lacks, such as the dates in IBM's calibrations, goes as text.
        return cls(name, json.dumps(plain(value), default=str).encode())

    def _as_file(self) -> "File":
        return self


@runtime_checkable
class Storable(Protocol):
    """An object that can stand wherever a command takes the name of a file."""

    def _as_file(self) -> File: ...


def plain(value: Any) -> Any:
    """Turns NumPy's arrays and scalars, pandas' tables, tuples and ranges into Python's own, at any depth."""
    if type(value) in (int, float, str):
        return value
    if hasattr(value, "__array__"):
        value = (value if hasattr(value, "tolist") else value.__array__()).tolist()
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {str(plain(key)): plain(item) for key, item in value.items()}
    return value
