"""The reports on sheets of A4."""

import io
import unicodedata

from pypdf import PdfReader

from glazing_core import compare
from validation.build import saved
from validation.oracle import ROOM, SIZING

PRINTED_WIDTH_PX = 703  # of A4, less the page's margins
WINTER = """SizingPeriod:DesignDay, Winter, 1, 21, WinterDesignDay, -20, 0, DefaultMultipliers, , Wetbulb, -20, , , , ,
    99000, 5, 270, No, No, No, ASHRAEClearSky, , , , , 0;
"""
GLAZINGS = """
WindowMaterial:Gas, 1002, Argon, 0.016;
WindowMaterial:Glazing, Film, SpectralAverage, , 0.003, .7, .1, .1, .8, .1, .1, 0, .84, .84, 1;
Construction, Dbl LoE Spec Sel (e2=.1) Tint 6mm/16mm Arg - Project external glazing - 1001, Green 12 mm, 1002, Film;
WindowMaterial:SimpleGlazingSystem, Simple 1003, 1.8, 0.4;
Construction, Project roof glazing - 1003, Simple 1003;
"""
ROWS = "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(' '))"
LABELS = "(charts) => charts.map((chart) => [...chart.querySelectorAll('.main-svg text')].map((x) => x.textContent))"


def block_of_flats():
    """Twenty rooms with five windows each, named as DesignBuilder names them. One window keeps the built-in model."""
    common, room = ROOM.split("! The room")
    sizing, zone_sizing = SIZING.split("Sizing:Zone")
    before, after = room.split("FenestrationSurface:Detailed")
    room = before + after.split(";", 1)[1] + "Sizing:Zone" + zone_sizing
    text = common.replace("SimulationControl, No", "SimulationControl, Yes").replace("Timestep, 6", "Timestep, 4")
    text += sizing + WINTER + GLAZINGS
    for n in range(20):
        zone = f"BuildingBlock{n // 4 + 1}XUpperFloors:Apartment{n + 1}XLivingRoomAndKitchen"
        flat = room.replace("Room", zone).replace("Floor, Floor,", f"{zone}_Floor, Floor,")
        flat = flat.replace("Roof, Roof,", f"{zone}_Roof, Roof,")
        for i, side in enumerate(("South", "East", "North", "West")):
            flat = flat.replace(f"{side} wall", f"{zone}_Wall_{i + 2}_0_0")
        for i in range(5):
            double = "Dbl LoE Spec Sel (e2=.1) Tint 6mm/16mm Arg - Project external glazing - 1001"
            construction = "Project roof glazing - 1003" if n == i == 0 else double if i % 2 else "Glazing"
            wall = f"{zone}_Wall_2_0_0"
            flat += f"Window, {wall}_0_{i}_0_Win, {construction}, {wall}, , 1, {0.2 + 1.1 * i}, 0.2, 1, {0.5 + n / 10};"
        text += flat
    return text


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


def printed_sheets(page):
    """The text of each sheet, after checking that every row and every chart is whole on one of them."""
    rows, charts = page.locator("tr").evaluate_all(ROWS), page.locator(".chart").evaluate_all(LABELS)
    sheets = [squeezed(sheet.extract_text()) for sheet in PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]
    wholes = [*rows, *("".join(labels) for labels in charts)]
    assert [whole for whole in wholes if not any(squeezed(whole) in sheet for sheet in sheets)] == []
    assert all(charts)
    # A PDF also holds text that is partly hidden, so check that nothing reaches past the edge of the sheet.
    page.set_viewport_size({"width": PRINTED_WIDTH_PX, "height": 1000})
    page.emulate_media(media="print")
    edges = page.locator("td, th, .main-svg").evaluate_all("(all) => all.map((x) => x.getBoundingClientRect().right)")
    assert max(edges) <= PRINTED_WIDTH_PX + 0.5
    return sheets


def test_every_cell_and_chart_of_a_hundred_windows_reaches_the_pdf(tmp_path, show):
    model = saved(tmp_path, block_of_flats())
    result = compare(model, "chicago", tmp_path / "out", period="03-20/03-20", fluxes=True, simple_glazing="keep")
    page = show(result.directory)
    counts = [page.locator(f"#{name} tbody tr").count() for name in ("windows", "fluxes", "zones", "sizes", "comfort")]
    assert counts == [100, 99, 20, 20, 20]
    sheets = printed_sheets(page)
    with_windows = [sheet for sheet in sheets if "1001FMU" in sheet]
    assert len(with_windows) > 1
    assert all("WindowConstructionMethod" in sheet for sheet in with_windows)
    text = "".join(sheets)
    # Each window is in two tables. The one that keeps the built-in model is in one, and in the list that was folded.
    assert [window.name for window in result.windows if text.count(window.name) < 2] == []
