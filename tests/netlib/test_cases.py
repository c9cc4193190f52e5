import os
import shutil
from pathlib import Path

import pytest

from fdipa_bench import UsageError
from fdipa_bench.answer import Limits
from fdipa_bench.cases import Expected, find_cases
from fdipa_bench.runner import Trial

SAMPLES = Path("/usr/share/coin/Data/Sample")


@pytest.mark.parametrize(
    "content",
    [
        b"file,status,objective,source\na.mps,optimal,-2.5,x\n",
        b"\xef\xbb\xbfFile, Status, Objective\r\n\r\na.mps, Optimal, -2.5\r\n",
        b"file;objective\na.mps;-2.5e0",
        "file\tstatus\tobjective\r\na.mps\toptimal\t-2.5\r\n".encode("utf-16"),
    ],
)
def test_expected_csv_reads_as_people_save_it(tmp_path, content):
    (tmp_path / "a.mps").touch()
    (tmp_path / "expected.csv").write_bytes(content)
    assert [case.expected for case in find_cases([tmp_path])] == [Expected("optimal", -2.5)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", ":1: the header"),
        ("file,objective\na.mps,1\nb.mps,1.2.3\n", ":3: .*1.2.3"),
        ("file,objective\na.mps,nan\n", ":2: .*not finite"),
        ("file,status\na.mps,solved\n", ":2: .*'solved'"),
    ],
)
def test_a_bad_expected_csv_is_refused_with_its_line(tmp_path, content, cause):
    (tmp_path / "a.mps").touch()
    (tmp_path / "expected.csv").write_text(content)
    with pytest.raises(UsageError, match="expected.csv" + cause):
        find_cases([tmp_path])


def test_every_model_is_found_once_under_a_name_of_its_own(tmp_path):
    for name in (
        "a.mps",
        "a.lp",
        "B.MPS.gz",
        "p.ja.qps",
        "notes.txt",
        "._a.mps",
        os.fsdecode(b"caf\xe9\n.mps"),
    ):
        (tmp_path / name).touch()
    names = [case.name for case in find_cases([tmp_path, tmp_path / "a.mps"])]
    assert names == ["B", "a.lp", "a.mps", "caf\\xe9\\n", "p.ja"]


@pytest.mark.skipif(not SAMPLES.exists(), reason="needs coinor-libcoinutils-dev")
def test_a_netlib_optimum_needs_both_the_name_and_the_size(tmp_path):
    for name in ("AFIRO.mps", "blend.mps"):
        shutil.copy(SAMPLES / "afiro.mps", tmp_path / name)
    afiro, impostor = (Trial(case, Limits(10, 1000)).expected for case in find_cases([tmp_path]))
    assert afiro.objective == pytest.approx(-464.75314286)
    assert impostor == Expected()
