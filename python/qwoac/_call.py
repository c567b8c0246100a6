"""One call of a command: Python values in, a result out."""

import json
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ._errors import CheckError, InputError
from ._files import File, Storable, plain
from ._process import Outcome, execute
from ._results import R, Record

Flags = Mapping[str, object]


class Call:
    """Runs a command, with a folder for the files that stand in for objects."""

    def __init__(self, command: str, folder: Path) -> None:
        self.command, self.folder = command, folder
        self.subfolders: list[Path] = []

    def path(self, name: str) -> Path:
        """Gives a file a folder of its own, since two may have one name."""
        subfolder = self.folder / str(len(self.subfolders))
        subfolder.mkdir()
        self.subfolders.append(subfolder)
        return subfolder / name

    def store(self, value: Storable) -> str:
        file = value._as_file()
        path = self.path(file.name)
        path.write_bytes(file.content)
        return str(path)

    def file_argument(self, value: object) -> str:
        if isinstance(value, Storable):
            return self.store(value)
        if isinstance(value, str | os.PathLike):
            return os.fspath(value)
        raise TypeError(f"{self.command} takes a path or an object of qwoac, not {type(value).__name__}")

    def flag(self, keyword: str, value: Any) -> list[str]:
        """Writes a keyword as a flag. What is neither a word, a number nor a list of them goes as a file."""
        name = keyword.rstrip("_").replace("_", "-")  # from_ is --from
        if isinstance(value, Storable | os.PathLike):
            return [f"--{name}={self.file_argument(value)}"]
        value = plain(value)
        if hasattr(value, "to_dict"):  # IBM's configuration and properties
            value = value.to_dict()
        if value is None or value is False:
            return []
        if value is True:
            value = "true"
        elif isinstance(value, list) and not any(isinstance(item, list) for item in value):
            value = ",".join(map(str, value))
        elif isinstance(value, list | dict):
            value = self.store(File.of_json(f"{name}.json", value))
        return [f"--{name}={value}"]

    def run(self, files: Sequence[object], flags: Flags) -> Outcome:
        arguments = [self.command]
        for keyword, value in flags.items():
            arguments += self.flag(keyword, value)
        outcome = execute([*arguments, "--", *map(self.file_argument, files)])
        outcome.stderr = self.without_folders(outcome.stderr)
        outcome.warn()
        return outcome

    def text(self, files: Sequence[object], flags: Flags) -> str:
        """Gives what the command prints."""
        outcome = self.run(files, flags)
        if error := outcome.error():
            raise error
        return outcome.stdout

    def result(self, kind: type[R], files: Sequence[object], flags: Flags) -> R:
        """Gives the command's JSON, which prints as its text."""
        summary = self.path("summary.txt")
        outcome = self.run(files, {**flags, "json": True, "summary": summary})
        error = outcome.error()
        if error and not (isinstance(error, CheckError) and summary.exists()):
            raise error
        if not summary.exists():
            raise InputError(f"with these keywords {self.command} only prints: use qwoac.run")

        result = kind._of_json(json.loads(outcome.stdout, object_hook=Record))
        lines = summary.read_text("utf-8").splitlines()
        result._summary = self.without_folders(
            "\n".join(line for line in lines if not line.startswith(f"wrote {self.folder}"))
        )
        result.notes = outcome.notes()
        if isinstance(error, CheckError):
            error.result = result
            raise error
        return result

    def result_and_output(self, kind: type[R], instance: object, name: str, flags: Flags) -> tuple[R, File]:
        """Also gives the file of --output, which stays on disk only if the caller named one."""
        output = flags.get("output") or self.path(name)
        if not isinstance(output, str | os.PathLike) or output == "-":
            raise InputError(f"output must be the path of a file, not {output!r}")
        result = self.result(kind, [instance], {**flags, "output": output})
        if not flags.get("output"):
            result.pop("file", None)
        return result, File.read(output)

    def without_folders(self, text: str) -> str:
        for subfolder in self.subfolders:
            text = text.replace(f"{subfolder}{os.sep}", "")
        return text


@contextmanager
def calling(command: str) -> Iterator[Call]:
    with tempfile.TemporaryDirectory(prefix="qwoac-") as folder:
        yield Call(command, Path(folder))
