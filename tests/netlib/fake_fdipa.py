"""Stands in for the fdipa command in the runner's tests. The first line of the model says how to behave.

The models are those of conftest.MODEL: minimise x over x >= 1.
"""

import json
import os
import signal
import sys
import time

if "--version" in sys.argv:
    print("fake 1.0")
    sys.exit(0)
if "--no-such-flag" in sys.argv:
    print("unknown flag --no-such-flag", file=sys.stderr)
    sys.exit(2)

with open(sys.argv[1]) as model:
    behaviour = model.readline().strip("* \n")
if log := os.environ.get("FAKE_LOG"):
    with open(log, "a") as file:
        print(os.getpid(), os.path.basename(sys.argv[1]), *sys.argv[2:], file=file)

if behaviour == "crash":
    os.kill(os.getpid(), signal.SIGKILL)
if behaviour == "garbage":
    print("<b>no</b>", file=sys.stderr)
    sys.exit(2)
if behaviour == "hog":
    held = b"x" * (60 << 20)
if behaviour in ("hang", "hog") or (behaviour == "hang on demand" and "FAKE_HANG" in os.environ):
    time.sleep(60)

value = 1.01 if behaviour == "wrong" else 1.0
result = {
    "status": "infeasible" if behaviour == "infeasible" else "optimal",
    "objective": value,
    "iterations": 4,
    "seconds": {"read": 5.0, "solve": 0.5 if "--slow" in sys.argv else 0.125},
    "columns": {"name": ["x"], "value": [0.5 if behaviour == "bad point" else value], "reduced_cost": [0.0]},
    "rows": {"name": ["row"], "activity": [value], "dual": [1.0]},
}
json.dump(result, sys.stdout)
