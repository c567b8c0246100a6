"""Runs QIR in the QIR Alliance's runner and in Quantinuum's emulator. Neither calls any service."""

import functools
import re
import tempfile
from pathlib import Path

import qir_qis
import qirrunner
import selene_sim
from hugr.qsystem.result import QsysResult

BUILDS = tempfile.TemporaryDirectory(prefix="selene")


def run_qirrunner(source: str, shots: int) -> str:
    """Returns the labelled output."""
    output = qirrunner.OutputHandler()
    qirrunner.run_bytes(source.encode(), shots=shots, rng_seed=1, output_fn=output.handle)
    return output.get_output()


def qirrunner_rows(output: str) -> list[list[int]]:
    """Returns the results of each shot, in the order of their records."""
    shots = output.split("START")[1:]
    return [[int(bit) for bit in re.findall(r"(?m)^OUTPUT\tRESULT\t(\d)", shot)] for shot in shots]


@functools.cache
def build_selene(source: str) -> selene_sim.SeleneInstance:
    """Takes a program through Quantinuum's own validator and compiler, and links it to the emulator."""
    bitcode = qir_qis.qir_ll_to_bc(source)
    qir_qis.validate_qir(bitcode)
    native = selene_sim.BitcodeString(qir_qis.qir_to_qis(bitcode, opt_level=0, target="native"))
    return selene_sim.build(native, build_dir=Path(tempfile.mkdtemp(dir=BUILDS.name)))


def required_qubits(source: str) -> int:
    return int(qir_qis.get_entry_attributes(qir_qis.qir_ll_to_bc(source))["required_num_qubits"])


def run_selene(source: str, shots: int, **options: object) -> QsysResult:
    emulator, qubits = build_selene(source), required_qubits(source)
    return QsysResult(emulator.run_shots(selene_sim.Quest(), qubits, shots, random_seed=1, **options))


def selene_rows(result: QsysResult) -> list[list[int]]:
    """Returns the bits of each shot, bit 0 first, by Quantinuum's own reading of the labels."""
    return [[int(bit) for bit in shot] for shot in result.register_bitstrings()["c"]]
