"""python -m benchmarks [NAME ...]: with no name, all of them, which takes several hours on two cores."""

import argparse
import tempfile
from pathlib import Path

from . import (
    agreement,
    answers,
    buildings,
    facade,
    glass,
    matching,
    native,
    quick,
    real_glass,
    scaling,
    study,
    two_methods,
    versions,
    whole_year,
)

BENCHMARKS = {
    "rooms": whole_year.rooms,
    "office": whole_year.office,
    "school": whole_year.school,
    "shaded-school": whole_year.shaded_school,
    "native-step": native.step,
    "plugin-rooms": native.rooms,
    "plugin-school": native.school,
    "plugin": native.agreement,
    "first-run": quick.first_run,
    "solve": quick.library,
    "scaling": scaling.scaling,
    "rating": quick.rating,
    "start-up": quick.start_up,
    "oracle": agreement.oracle,
    "lag": agreement.lag,
    "glass": glass.glass,
    "data-sheets": real_glass.data_sheets,
    "window-exports": real_glass.exports,
    "vacuum": real_glass.vacuum_units,
    "facade-weather": facade.weather,
    "facade-edge": facade.edge,
    "aalborg": facade.aalborg,
    "facade": facade.cost,
    "models": buildings.models,
    "reference-buildings": buildings.reference_buildings,
    "published": buildings.published,
    "two-methods": two_methods.two_methods,
    "versions": versions.versions,
    "matching": matching.matching,
    "fluxes": answers.fluxes,
    "doubt": answers.doubt,
    "outlook": answers.outlook,
    "report": answers.report,
    "study": study.study,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names
    if set(names) - set(BENCHMARKS):
        parser.error(f"the benchmarks are {', '.join(BENCHMARKS)}")
    for name in names or BENCHMARKS:
        print(f"\n## {name}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            BENCHMARKS[name](Path(folder))
