import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def boarding(tmp_path_factory):
    """The command, built from this checkout."""
    binary = tmp_path_factory.mktemp("bin") / "boarding"
    subprocess.run(["go", "build", "-o", binary, "./lib/cmd/boarding"], cwd=ROOT, check=True)
    subprocess.run([binary, "lab", "--setup-only"], cwd=ROOT, check=True)
    return binary


@pytest.fixture
def environment(tmp_path):
    """Keeps Jupyter away from the user's settings, trusted notebooks and open tabs."""
    return os.environ | {
        "BOARDING_ROOT": str(ROOT),
        "BOARDING_EFFORT": "low",
        "JUPYTER_CONFIG_DIR": str(tmp_path / "config"),
        "JUPYTER_DATA_DIR": str(tmp_path / "data"),
    }
