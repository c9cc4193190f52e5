import csv
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

MODEL = "NAME m\nROWS\n N cost\n G row\nCOLUMNS\n x cost 1 row 1\nRHS\n rhs row 1\nENDATA\n"


@pytest.fixture(autouse=True)
def private_environment(monkeypatch, tmp_path):
    """No test sees the user's cache or reaches another host."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("FDIPA_NETLIB_URL", (tmp_path / "no-archive").as_uri())
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "netlib"))


@pytest.fixture(scope="session")
def fake(tmp_path_factory):
    path = tmp_path_factory.mktemp("bin") / "fdipa"
    script = Path(__file__).with_name("fake_fdipa.py")
    path.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, "-IS", str(script)])} "$@"\n')
    path.chmod(0o755)
    return path


@pytest.fixture(scope="session")
def real():
    path = Path(os.environ.get("FDIPA") or ROOT / "build" / "fdipa").absolute()
    if not path.exists():
        pytest.skip("needs build/fdipa, or FDIPA")
    return path


@pytest.fixture
def models(tmp_path):
    """Makes a folder of models with the optimum 1, from names and the fake solver's behaviour on each."""

    def make(behaviours, name="models"):
        folder = tmp_path / name
        folder.mkdir()
        with (folder / "expected.csv").open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["file", "status", "objective"])
            for model, behaviour in behaviours.items():
                (folder / f"{model}.mps").write_text(f"* {behaviour}\n{MODEL}")
                writer.writerow([f"{model}.mps", "optimal", 1])
        return folder

    return make


@pytest.fixture
def command():
    """Runs bench, reproduce or generate in this process, and gives the exit code."""
    from fdipa_bench.__main__ import main

    return lambda *arguments: main([str(argument) for argument in arguments])


@pytest.fixture
def read_csv():
    def read(path):
        with path.open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    return read


@pytest.fixture
def launch():
    """Starts a launcher as a user would, with this interpreter for its environment."""

    def start(name, *arguments, **variables):
        environment = {**os.environ, "FDIPA_PYTHON": sys.executable, **variables}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        return subprocess.Popen([ROOT / "netlib" / name, *map(str, arguments)], env=environment, **pipes)

    return start
