"""Finds the program and runs it, and turns what it says on standard error into Python's terms."""

import functools
import inspect
import os
import subprocess
import sysconfig
import warnings
from dataclasses import dataclass
from pathlib import Path

from ._errors import CheckError, Error, InputError, QwoacWarning

PACKAGE = Path(__file__).parent
PROGRAM = "qwoac.exe" if os.name == "nt" else "qwoac"
CHECK_FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130  # exit statuses
SECONDS_TO_STOP = 5  # the program takes a quarter of one, unless it is putting a file in place


@functools.cache
def program() -> Path:
    """Finds the program that came with this package. Another on the path may be of another version."""
    from importlib import metadata  # slow to import

    places = [PACKAGE.parent / "bin" / PROGRAM]  # after pip install --target
    for distribution in metadata.distributions(name="qwoac", path=[str(PACKAGE.parent)]):
        places += [Path(file.locate()) for file in distribution.files or () if file.name == PROGRAM]
    if (PACKAGE.parents[1] / "go.mod").exists():  # in a clone, after make build or pip install -e
        places += [PACKAGE.parents[1] / "bin" / PROGRAM, Path(sysconfig.get_path("scripts"), PROGRAM)]
    for place in places:
        if place.is_file():
            return place.resolve()
    raise Error("the qwoac program is missing: install the package again, or in a clone run `make build`")


@dataclass
class Outcome:
    """What a run of the program left."""

    status: int
    stdout: str
    stderr: str

    def warn(self) -> None:
        """Issues the command's warnings, from the line of the user's own code."""
        level, frame = 1, inspect.currentframe()
        while frame and Path(frame.f_code.co_filename).parent == PACKAGE:
            level, frame = level + 1, frame.f_back
        for line in self.stderr.splitlines():
            if line.startswith("warning: "):
                warnings.warn(line.removeprefix("warning: "), QwoacWarning, stacklevel=level)

    def notes(self) -> list[str]:
        """Gives the command's remarks, such as the defaults that it chose."""
        return [line for line in self.stderr.splitlines() if not line.startswith("warning: ")]

    def error(self) -> Error | None:
        if self.status == 0:
            return None
        before, found, message = f"\n{self.stderr}".rpartition("\nqwoac: ")
        if not found or self.status not in (CHECK_FAILED, BAD_INPUT):
            return Error(f"qwoac was stopped, with status {self.status}\n{self.stderr}".strip())
        if self.status == CHECK_FAILED and not self.stdout:  # compile has put the check's report before it
            message += before
        return (CheckError if self.status == CHECK_FAILED else InputError)(message.strip())


def execute(arguments: list[str]) -> Outcome:
    """Runs the program to its end. Whatever interrupts the wait, Ctrl-C above all, stops it too."""
    with subprocess.Popen(
        [program(), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as child:
        try:
            stdout, stderr = child.communicate()
        except BaseException:
            stop(child)
            raise
    if child.returncode == INTERRUPTED:
        raise KeyboardInterrupt
    return Outcome(child.returncode, stdout, stderr)


def stop(child: subprocess.Popen[str]) -> None:
    """Asks first, so that the program removes its own drafts."""
    child.terminate()
    try:
        child.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        child.kill()
        child.wait()
