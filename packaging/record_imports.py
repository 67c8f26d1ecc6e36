"""Run a program from source and append the modules that it loaded to a file.

usage: record_imports.py FILE PROGRAM [ARGUMENTS]
"""

import sys
from pathlib import Path

import entry
from contents import UNUSED_PACKAGES

if __name__ == "__main__":
    _, record, *sys.argv = sys.argv
    # Barred here too, or what they import in turn would be recorded and bundled.
    sys.modules.update(dict.fromkeys(UNUSED_PACKAGES))  # type: ignore[arg-type]
    try:
        sys.exit(entry.main(sys.argv[0]))
    finally:
        specs = (vars(module).get("__spec__") for module in list(sys.modules.values()) if module)
        with Path(record).open("a") as stream:
            stream.writelines(f"{spec.name}\n" for spec in specs if spec and spec.has_location)
