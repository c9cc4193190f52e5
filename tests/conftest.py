import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


class Command:
    """The built command, run in a test's own folder."""

    path = str(Path(os.environ.get("FDIPA", ROOT / "build/fdipa")).resolve())
    samples = ROOT / "tests/io/samples"

    def __init__(self, folder):
        self.folder = folder

    def words(self, *arguments):
        return [self.path, "--threads", "1", *map(str, arguments)]

    def run(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", **options}
        return subprocess.run(self.words(*arguments), cwd=self.folder, timeout=120, **options)

    def solve(self, *arguments, **options):
        done = self.run(*arguments, "--quiet", "--json", "-", **options)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout, parse_constant=pytest.fail)


@pytest.fixture
def command(tmp_path):
    return Command(tmp_path)
