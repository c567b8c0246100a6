"""Finds the Python recipes on a page of the manual, and keeps track of which have been run."""

import ast
import re
import subprocess
import textwrap
from pathlib import Path
from typing import Any

FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
SPAN = re.compile(r"`([^`]+)`")
RUNS_PYTHON = re.compile(r"(^|[|;&$]) *python3? ", re.MULTILINE)
PYTHON, SHELL = ("python", "py", "pycon"), ("sh", "bash", "console")


def is_python(span: str) -> bool:
    """Tells a call in Python from Go, a formula or a gate, which often parse as Python too."""
    try:
        calls = [node for node in ast.walk(ast.parse(span)) if isinstance(node, ast.Call)]
    except SyntaxError:
        return False
    method_or_long_name = re.compile(r".*\.[a-z]\w*|[a-z]{2,}(_[a-z0-9]+)+|([A-Z][a-z]+){2,}\w*|print")
    return any(call.keywords or method_or_long_name.fullmatch(ast.unparse(call.func)) for call in calls)


class Page:
    """Runs the code of a page in the current folder, with one set of Python names."""

    def __init__(self, path: Path) -> None:
        self.text = path.read_text()
        self.names: dict[str, Any] = {}
        blocks = [(language, textwrap.dedent(code)) for language, code in FENCE.findall(self.text)]
        spans = [span.replace("\n", " ") for span in SPAN.findall(FENCE.sub("", self.text))]
        self.python = [code for language, code in blocks if language in PYTHON]
        self.python += filter(is_python, spans)
        self.shell = [code for language, code in blocks if language in SHELL]
        self.shell += filter(RUNS_PYTHON.match, spans)
        self.not_run = {*self.python, *filter(RUNS_PYTHON.search, self.shell)}

    def run(self, part: str) -> Any:
        """Runs the one recipe that contains the given text. An expression gives its value."""
        code = self.take(self.python, part)
        try:
            compiled = compile(code, "<manual>", "eval")
        except SyntaxError:
            compiled = compile(code, "<manual>", "exec")
        return eval(compiled, self.names)

    def run_shell(self, part: str) -> str:
        """Runs the one block of commands that contains the given text, and gives what it prints."""
        command = ["bash", "-euo", "pipefail", "-c", self.take(self.shell, part)]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def take(self, recipes: list[str], part: str) -> str:
        found = {code for code in recipes if part in code}
        assert len(found) == 1, f"{len(found)} recipes contain {part!r}"
        self.not_run -= found
        return found.pop()
