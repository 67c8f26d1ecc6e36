"""Set PeriAniso up in .venv of this clone, then run or test it.

This file keeps to syntax that any Python reads, so that an old one gets a clear message.
"""

import sys

OLDEST_PYTHON = (3, 11)

if __name__ == "__main__":
    if tuple(sys.version_info[:2]) < OLDEST_PYTHON:
        sys.exit(
            "PeriAniso needs Python 3.11 or later, and this is Python "
            + sys.version.split()[0]
            + ". Install a newer one and run this script with it, for example:\n"
            + "    python3.11 packaging/bootstrap.py run"
        )

    from commands import main

    sys.exit(main(sys.argv[1:]))
