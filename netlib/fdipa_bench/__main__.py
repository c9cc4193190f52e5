"""python -m fdipa_bench bench|reproduce|generate [arguments], as the launchers call it."""

import importlib
import signal
import sys

from . import UsageError

COMMANDS = ("bench", "reproduce", "generate")


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in COMMANDS:
        print(__doc__, file=sys.stderr)
        return 2
    # A request to terminate unwinds like Ctrl-C, so that no solver is left running.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        code: int = importlib.import_module(f"{__package__}.{arguments[0]}").main(arguments[1:])
        return code
    except (UsageError, OSError) as error:
        print(f"{arguments[0]}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"{arguments[0]}: interrupted", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
