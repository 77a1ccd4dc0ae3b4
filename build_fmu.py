"""python build_fmu.py GLAZING -o FILE.fmu: the same as `glazing fmu`."""

import sys

from glazing_core.cli import main

if __name__ == "__main__":
    main(["fmu", *sys.argv[1:]])
