"""Data sheets, WINDOW's exports and vacuum units, against measured files, pywincalc and EnergyPlus."""

from itertools import product
from pathlib import Path
from statistics import median

from validation import vacuum, window_export
from validation.data_sheets import LAYOUTS, PRODUCTS, refit

from .harness import row


def data_sheets(folder: Path) -> None:
    row("product", "refused", "g or light", "U", "α, with tau and rho_front", "α, without", "width", "in range", "s")
    for name in PRODUCTS:
        units = list(product(LAYOUTS, ("en410", "nfrc")))
        few, more = ([refit(name, *x, with_solar_figures=flag) for x in units] for flag in (False, True))
        refused, few, more = [*few, *more].count(None), list(filter(None, few)), list(filter(None, more))
        row(
            name,
            refused,
            f"{max(max(abs(x.g), abs(x.tau_visible)) for x in few + more):.3f}",
            *(
                f"{max(abs(getattr(x, key)) for x in fits):.3f}"
                for key, fits in (("u_w_m2k", few + more), ("alpha", more), ("alpha", few))
            ),
            f"{median(x.width for x in few):.2f}",
            f"{sum(x.is_in_range for x in few)} of {len(few)}",
            f"{max(x.seconds for x in few + more):.1f}",
        )


def exports(folder: Path) -> None:
    row("files", "spectral", "g", "light", "U, relative")
    for files, is_spectral in product(window_export.UNITS, (True, False)):
        row(" + ".join(files), is_spectral, *window_export.export_errors(files, folder, is_spectral=is_spectral))


def vacuum_units(folder: Path) -> None:
    row("files", "gap", "U against pywincalc", "SHGC", "EnergyPlus's U against ours", "SHGC")
    for i, (files, gap) in enumerate(vacuum.UNITS):
        errors = *vacuum.peer_errors(files, gap), *vacuum.energyplus_errors(vacuum.unit(files, gap), folder / str(i))
        row(" + ".join(files), list(gap.values()), *errors)
