"""The `qasolve` command."""

import os
import shutil
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on this process's arguments, and gives its exit code."""
    # The command has its own handler for Ctrl-C, which ends the process when no query is running.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    is_module = sys.argv[0].endswith("__main__.py")
    program = (shutil.which("qasolve") or "qasolve") if is_module else os.path.abspath(sys.argv[0])
    return _native.run_command_line(["qasolve", *sys.argv[1:]], program)


if __name__ == "__main__":
    sys.exit(main())
