import os
import subprocess
import sys
import textwrap

import pytest


@pytest.fixture(scope="session")
def program():
    """Runs the command line, and returns the fields of each line."""
    binary = os.environ.get("POLYBATCH_BINARY", "polybatch")

    def run(*arguments):
        done = subprocess.run([binary, *map(str, arguments)], capture_output=True, text=True, check=True)
        return [line.split("\t") for line in done.stdout.splitlines()]

    return run


@pytest.fixture(scope="session")
def script():
    """Runs code in an interpreter of its own."""

    def run(code, status=0):
        command = [sys.executable, "-c", "import numpy as np, polybatch as pb\n" + textwrap.dedent(code)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
        assert done.returncode == status, done.stderr
        return done

    return run
