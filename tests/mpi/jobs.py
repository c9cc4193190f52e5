"""Whole fdipa-mpi jobs, as CTest runs them: jobs.py MPIEXEC FDIPA_MPI FDIPA."""

import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

MPIEXEC, DISTRIBUTED, SERIAL = sys.argv[1:4]
HANG = 120  # Seconds after which a job counts as hung.
# Each rank leaves its process id in a file, so that a test can signal the ranks of its own job.
LEAVE_PID = 'echo $$ > "pid.$OMPI_COMM_WORLD_RANK$PMI_RANK"; exec "$@"'


def covering_model(rows, columns):
    """A random model in LP format, whose factor fills in."""
    draw = random.Random(5)
    terms = [[f"x{i}"] for i in range(rows)]
    for j in range(rows, columns):
        for i in draw.sample(range(rows), 4):
            terms[i].append(f"{draw.randint(1, 9)} x{j}")
    cost = " + ".join(f"{draw.randint(10, 99)} x{j}" for j in range(columns))
    lines = [f"r{i}: {' + '.join(row)} >= {draw.randint(10, 99)}" for i, row in enumerate(terms)]
    return "\n".join(["Minimize", cost, "Subject To", *lines, "End", ""])


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] not in "ZX"
    except OSError:
        return False


class Jobs(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.write(covering_model(120, 400))

    def write(self, model):
        (self.folder / "model.lp").write_text(model)

    def start(self, ranks, *flags):
        for old in [*self.folder.glob("pid.*"), *self.folder.glob("result.json")]:
            old.unlink()
        launch = [MPIEXEC, "-n", str(ranks), "sh", "-c", LEAVE_PID, "sh", DISTRIBUTED] if ranks else [SERIAL]
        job = subprocess.Popen(
            [*launch, "model.lp", "--json", "result.json", *flags],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.addCleanup(job.terminate)
        return job

    def finish(self, job):
        """The exit code, the log and the result, once no rank is left."""
        log = job.communicate(timeout=HANG)[1]
        pids = [int(path.read_text()) for path in self.folder.glob("pid.*")]
        self.wait_until(lambda: not any(map(is_running, pids)))
        result = self.folder / "result.json"
        return job.returncode, log, json.loads(result.read_text()) if result.exists() else None

    def solve(self, ranks, *flags):
        """With no ranks, by the serial command."""
        return self.finish(self.start(ranks, *flags))

    def wait_until(self, condition):
        deadline = time.monotonic() + HANG
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)

    def saved_iterations(self):
        saved = self.folder / "saved.json"
        return json.loads(saved.read_text())["iterations"] if saved.exists() else 0

    def signal_mid_solve(self, rank, number, *flags, after=1):
        self.write(covering_model(1200, 4000))
        job = self.start(2, "--checkpoint", "saved.json", *flags)
        self.wait_until(lambda: self.saved_iterations() >= after)
        os.kill(int((self.folder / f"pid.{rank}").read_text()), number)
        return self.finish(job)

    def assert_serial_answer(self, run, serial):
        code, log, result = run
        self.assertEqual((code, result and result["status"]), (0, "optimal"), log)
        self.assertAlmostEqual(result["objective"] / serial["objective"], 1, delta=1e-7)

    def test_one_two_and_three_ranks_get_the_serial_answer(self):
        serial = self.solve(0)[2]
        for ranks in (1, 2, 3):
            run = self.solve(ranks)
            self.assert_serial_answer(run, serial)
            self.assertEqual(run[2]["statistics"]["ranks"], ranks)
        self.assert_serial_answer(self.solve(1, "--out-of-core", "."), serial)
        self.assertEqual(list(self.folder.glob("fdipa_*")), [])

    def test_a_method_without_a_factor_to_share_says_so(self):
        self.write(covering_model(10, 30))
        run = self.solve(2, "--method", "rosen")
        self.assert_serial_answer(run, self.solve(0)[2])
        self.assertIn("first rank alone", run[1])

    def test_a_limit_ends_all_ranks_with_a_result(self):
        code, _, result = self.solve(2, "--iteration-limit", "2")
        self.assertEqual((code, result["status"], result["iterations"]), (1, "iteration_limit", 2))

    def test_bad_input_ends_all_ranks_with_one_message(self):
        model = (self.folder / "model.lp").read_text()
        for flags, cause in [
            (["--out-of-core", "missing"], "'missing'"),
            (["--rank-timeout", "soon"], "'soon'"),
            (["--checkpoint", "model.lp"], "model.lp"),
        ]:
            code, log, _ = self.solve(2, *flags)
            errors = [line for line in log.splitlines() if line.startswith("fdipa-mpi: error")]
            self.assertEqual((code, len(errors)), (2, 1), log)
            self.assertIn(cause, errors[0])
        self.assertEqual((self.folder / "model.lp").read_text(), model)

    def test_a_signal_to_any_rank_stops_the_solve_with_a_result(self):
        for rank in (0, 1):
            (self.folder / "saved.json").unlink(missing_ok=True)
            code, log, result = self.signal_mid_solve(rank, signal.SIGTERM)
            self.assertEqual((code, result and result["status"]), (1, "interrupted"), log)

    def test_a_killed_rank_fails_the_job_and_a_new_one_resumes(self):
        code, log, result = self.signal_mid_solve(1, signal.SIGKILL, after=6)
        self.assertNotIn(code, (0, 2))
        self.assertIn("signal 9", log)
        self.assertIsNone(result)

        serial = self.solve(0)[2]
        run = self.solve(3, "--checkpoint", "saved.json")
        self.assert_serial_answer(run, serial)
        self.assertIn("Resuming", run[1])
        self.assertLess(run[2]["iterations"], serial["iterations"])

    def test_a_frozen_rank_fails_the_job(self):
        code, log, _ = self.signal_mid_solve(1, signal.SIGSTOP, "--rank-timeout", "2")
        self.assertNotEqual(code, 0)
        self.assertIn("rank 1 is lost", log)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[4:])
