"""Known glazings, and EnergyPlus's own rating of the build-ups that match them."""

import subprocess
from itertools import product

import numpy as np

from glazing_core.formats.products import measured_pane
from glazing_core.glazing.gaps import GASES, Gap
from glazing_core.glazing.unit import Glazing
from glazing_core.idf.document import Model
from glazing_core.matching.match import Figures
from glazing_core.rating.standards import rate_glazing
from glazing_core.reglazing.reglaze import reglaze
from glazing_core.windows.constructions import ConstructionReader

from .oracle import PLAIN_ENERGYPLUS, ROOM
from .public_data import GLASS, canmet_file

# The ratings are printed before the first day, so one design day is enough.
RATED_ROOM = ROOM.replace("SimulationControl, No, No, No, No, Yes", "SimulationControl, No, No, No, Yes, No")
RATED_ROOM += """
Site:Location, Chicago, 41.98, -87.92, -6, 201;
SizingPeriod:DesignDay, Night, 1, 21, WinterDesignDay, 0, 0, , , Wetbulb, 0, , , , , 99000, 3, 230, No, No, No,
    ASHRAEClearSky, , , , , 0;
Output:Constructions, Constructions;
"""
# Measured products that can face the room, and those that must face a gap.
HARD_PRODUCTS = (
    "21000.json", "913.json", "CLEAR_3.DAT", "CLEAR_6.DAT", "igsdb_product_7968.json", "LOW-E_5.LOF", "SS20-8_3ww.bsf",
    "nfrc_18000.json", "Suntuitive_25C.txt", "Suntuitive_65C.txt",
)  # fmt: skip
SOFT_PRODUCTS = (
    "CSR42_3.afg", "igsdb_product_10693.json", "igsdb_product_5054.json", "nfrc_11561.json", "nfrc_20748.oag",
    "nfrc_6046.json", "sample_with_measured_ir.json", "igsdb_product_7405.json", "igsdb_product_7406.json",
)  # fmt: skip


def energyplus_ratings(text, folder):
    """The figures of every window construction in a model, by its name in upper case."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "in.idf").write_text(text, encoding="utf-8")
    done = subprocess.run([*PLAIN_ENERGYPLUS, "in.idf"], cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, (folder / "eplusout.err").read_text()
    lines = (folder / "eplusout.eio").read_text(encoding="utf-8").splitlines()
    rows = [line.split(",") for line in lines if line.startswith(" WindowConstruction,")]
    return {row[1]: Figures(float(row[5]), float(row[8]), float(row[10])) for row in rows}


def rated_by_energyplus(glazings, folder):
    """Each glazing is written into the room as `--glazing` writes it."""
    model, names = Model(folder / "in.idf", RATED_ROOM), []
    for glazing in glazings:
        reglaze(model, [(glazing, None)])
        names.append(model.first("FenestrationSurface:Detailed").text("construction_name").upper())
    ratings = energyplus_ratings(model.text(), folder)
    return [ratings[name] for name in names]


def dataset_glazings(folder):
    """EnergyPlus's own library of window constructions, each as its rating and its glazing."""
    names = ("WindowGlassMaterials", "WindowGasMaterials", "WindowConstructs")
    text = RATED_ROOM + "".join(canmet_file(f"DataSets/{name}.idf").read_text(encoding="latin-1") for name in names)
    ratings, library = energyplus_ratings(text, folder), ConstructionReader(Model(folder / "in.idf", text), {}, {})
    return [
        (ratings[entry.name.upper()], library.glazing(entry, library.layers(entry)))
        for entry in library.window_constructions
        if entry.name != "Glazing"  # the room's own
    ]


def coated_inward(name):
    pane = measured_pane(GLASS / name)
    return pane.flipped() if pane.emissivity_front < pane.emissivity_back else pane


def measured_glazings(folder):
    """Single, double and triple glazing of measured products, each as its rating and its glazing."""
    hard, soft = ([coated_inward(name) for name in names] for names in (HARD_PRODUCTS, SOFT_PRODUCTS))
    clear, low_e = measured_pane(GLASS / "CLEAR_6.DAT"), measured_pane(GLASS / "nfrc_11561.json")
    gaps = Gap(0.0063), Gap(0.0127), Gap(0.016, ((GASES["argon"], 1.0),))
    glazings = [Glazing(pane.name, (pane,)) for pane in hard] + [
        Glazing(pane.name, (pane, *behind), (gap,) * len(behind))
        for pane, gap, behind in product(hard + soft, gaps, ([clear], [low_e], [clear, low_e]))
    ]
    return list(zip(rated_by_energyplus(glazings, folder), glazings, strict=True))


def g_excess(glazing):
    rating = rate_glazing(glazing)
    return rating.uniform.g - rating.exact.g


def misses(found, stated):
    """In tolerances: 3 % in U, 0.01 in SHGC and 0.03 in visible transmittance."""
    found, stated = np.array(found, dtype=float), np.array(stated, dtype=float)
    errors = np.column_stack([found[:, 0] / stated[:, 0] - 1, found[:, 1:] - stated[:, 1:]])
    return np.nan_to_num(abs(errors)) / [0.03, 0.01, 0.03]
