"""Optics and ratings against papers and peers. Needs the public test files."""

from pathlib import Path

import numpy as np

from glazing_core import rate
from glazing_core.formats.products import measured_pane
from glazing_core.glazing.panes import GLASSES
from glazing_core.rating.standards import rate_glazing
from tests.build import sheet, unit
from tests.optics import test_measured, test_optics
from tests.peer import PeerUnit, unit_file
from tests.shared import GLASS
from tests.thermal import test_heat_balance

from .harness import row


def glass(folder: Path) -> None:
    errors = []
    for pane, published in test_optics.TABLE_1.items():
        rating = rate_glazing(unit(sheet(*pane)), "iso9050")
        found = vars(rating.panes[0]) | vars(rating.exact) | {"tau": rating.tau}
        errors += [abs(found[key] - value) for key, value in published.items()]
    print(f"Hermanns table 1, worst: {max(errors):.4f}")
    stated = [name for name in test_measured.FILES if test_measured.lbnl_results(name)]
    print(f"IGSDB's own results in {len(stated)} files, worst: {max(map(test_measured.igsdb_error, stated)):.5f}")
    worst = np.max([test_measured.peer_errors(*case, folder) for case in test_measured.UNITS], axis=0)
    print(f"pywincalc, worst: U {100 * worst[0]:.2f} %, SHGC {worst[1]:.4f}, faces {worst[2]:.3f} K")
    row("SHGC less pywincalc's at 60°", "as rated", "s and p mixed", "and WINDOW's curves")
    for name, files in test_measured.OBLIQUE.items():
        row(name, *test_measured.oblique_excess(files, 60, folder))
    row("clear double at tilt", "SHGC", "pywincalc", "U", "pywincalc")
    double = test_measured.OBLIQUE["clear double"], {"air": 1}
    for tilt in (0, 20, 45, 90, 135, 180):
        ours, peer = rate(unit_file(folder, *double), tilt=tilt), PeerUnit(*double)
        row(f"{tilt}°", ours.uniform.g, peer.shgc(tilt=tilt), ours.u_w_m2k, peer.u(tilt))
    for name in test_heat_balance.STROBEL:
        exact, uniform = test_heat_balance.strobel_shgc(name)
        row(f"Strobel {name}", exact, uniform - exact)
    for name, (*_, published) in test_heat_balance.POWLES.items():
        row(f"Powles, {name}", test_heat_balance.powles_difference(name), published)
    row("from averages", "β - α/2 over its spectral value, at 4, 6, 12, 19 mm")
    for name in GLASSES:
        row(name, *(np.divide(*test_measured.excess_from_averages(sheet(name, mm))) for mm in (4, 6, 12, 19)))
    row("file", "β - α/2 from averages", "from the spectrum")
    for name in test_measured.FILES:
        if (pane := measured_pane(GLASS / name)).alternatives:
            row(name, *test_measured.excess_from_averages(pane))
