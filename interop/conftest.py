"""Fixtures that run the built program."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

# Tests reach no outside service, and qdk would report its use.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"


@pytest.fixture(scope="session")
def qwoac():
    """Returns a function that runs qwoac from the repository's root and gives its standard output."""

    def run(*args, status=0):
        done = subprocess.run([ROOT / "bin/qwoac", *map(str, args)], capture_output=True, text=True, cwd=ROOT)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def shared():
    """Returns a function that finds a public file kept beside the repository, or skips the test."""

    def find(name):
        path = ROOT.parent / "shared" / name
        if not path.exists():
            pytest.skip(f"needs ../shared/{name}, which is other people's data and not in the repository")
        return path

    return find
