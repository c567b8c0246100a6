"""Saves a toolkit's result in a form that `qwoac decode` reads, which alone deals with the order of bits.

Results are known by their attributes, so that no toolkit has to be imported.
"""

import json
import os
from itertools import product
from typing import Any

from ._files import File, StrPath, plain


def counts_file(result: object) -> File | StrPath:
    if isinstance(result, str | os.PathLike):
        return result
    form = plain(saved_form(result))
    try:
        return File("counts", json.dumps(form).encode())
    except TypeError:  # such as QDK's Zero and One, which are read as Python prints them
        return File("counts", repr(form).encode())


def saved_form(result: Any) -> Any:
    """Chooses the form that keeps what the toolkit knows of its bits."""

    def has(*names: str) -> bool:
        return all(hasattr(type(result), name) or name in getattr(result, "__dict__", ()) for name in names)

    match type(result).__name__:
        case "PrimitiveResult":
            return [saved_form(pub) for pub in result]
        case "SamplerPubResult" | "PubResult":
            return saved_form(result.data)
        case "DataBin":
            return {register: saved_form(bits) for register, bits in result.items()}
        case "BitArray":  # its sets of parameters stay apart, so that adding them up gets its warning
            sets = product(*map(range, result.shape))
            return [{"num_bits": result.num_bits, "counts": result.get_counts(i or None)} for i in sets]
        case "Counts":
            return {"version": 1, "counts": dict(result)}
        case "QsysResult":
            return [shot.entries for shot in result]
    if has("measured_qubits", "measurement_counts"):  # Braket
        return {"measured_qubits": result.measured_qubits, "measurement_counts": result.measurement_counts}
    if has("records", "repetitions"):  # Cirq
        return dict(result.records)
    if has("to_dict", "get_counts"):  # a Qiskit backend, or pytket
        return json.loads(json.dumps(plain(result.to_dict()), default=str))
    if has("result"):
        raise TypeError(f"this {type(result).__name__} is a job: give decode its result()")
    if isinstance(result, list | tuple):
        return [saved_form(item) for item in result]
    return result
