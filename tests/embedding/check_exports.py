"""check_exports.py PREFIX: the installed shared library exports all that its headers mark, and no more."""

import re
import subprocess
import sys
from pathlib import Path

prefix = Path(sys.argv[1])
headers = "".join(
    path.read_text() for path in (prefix / "include/fdipa").iterdir() if path.name != "export.h"
)
functions = set(re.findall(r"^FDIPA_API [^(;]*?(\w+)\(", headers, re.MULTILINE))
classes = set(re.findall(r"(?:class|struct) FDIPA_API (\w+)", headers))

command = ["nm", "--dynamic", "--defined-only", "--demangle", prefix / "lib/libfdipa.so"]
symbols = [line.split(maxsplit=2)[2] for line in subprocess.check_output(command, text=True).splitlines()]
exported = {re.match(r"(?:[a-z ]+ for )?(?:fdipa::)?(\w+)", symbol)[1] for symbol in symbols}

if leaked := exported - functions - classes:
    sys.exit(f"exported, but in no public header: {sorted(leaked)}")
if missing := functions - exported:
    sys.exit(f"declared, but not exported: {sorted(missing)}")
print(f"The {len(symbols)} exported symbols are the public API.")
