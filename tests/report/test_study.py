"""A study of schemes, from its file to its page."""

import csv
import shutil

import pandas as pd
import pytest

from glazing_core import compare, sweep
from validation.public_data import EXAMPLES

from .test_printing import printed_sheets

DAYS = "07-01/07-03"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    text = (folder / "schemes.toml").read_text().replace('"Vacuum"', '"=<b>Vacuum</b>"')
    (folder / "schemes.toml").write_text(
        f'period = "{DAYS}"\n{text}[[schemes]]\nname = "Lost"\nglazing = "gone.toml"\n'
    )
    return sweep(folder / "schemes.toml", folder / "out")


def test_each_scheme_is_what_compare_gives_for_its_pairs(study, tmp_path):
    pairs = [(EXAMPLES / "low-e-triple.toml", "facing:north"), (EXAMPLES / "data-sheet.toml", None)]
    rows = {row["scheme"]: row for row in csv.DictReader((study.directory / "results.csv").read_text().splitlines())}
    assert list(rows) == ["As built", "Solar control", "'=<b>Vacuum</b>", "By facade", "Lost"]
    assert {row["period"] for row in rows.values()} == {DAYS}
    for name, glazing in (("As built", None), ("By facade", pairs)):
        alone = compare(EXAMPLES / "office.idf", "chicago", tmp_path / name, glazing=glazing, period=DAYS)
        assert float(rows[name]["cooling_cosim_kwh"]) == pytest.approx(alone.cosim.cooling_kwh, rel=1e-9)


def test_the_page_names_the_best_scheme_first_and_links_both_ways(study, show):
    best = study.results.assign(total=lambda x: x.cooling_cosim_kwh + x.heating_cosim_kwh).sort_values("total").iloc[0]
    page = show(study.directory)
    assert " ".join(page.inner_text("h1").split()).startswith(
        f"“{best.scheme}” needs the least heating plus cooling over 1 Jul to 3 Jul (72 hours): "
    )
    text = page.inner_text("main")
    assert ("=<b>Vacuum</b>" in text, "office.idf" in text.partition("Heating and cooling")[2]) == (True, False)
    assert page.inner_text(".glass tr:has-text('Solar control')").split()[-3:] == ["1.02", "0.28", "0.60"]
    page.click(f".ranking a:text-is('{best.scheme}')")
    assert best.scheme in page.inner_text("#study")
    page.click("#study a")
    assert page.url == (study.directory / "report.html").as_uri()


def test_its_temperatures_are_those_of_the_cases_tables(study, show, tmp_path):
    alone = compare(EXAMPLES / "office.idf", "chicago", tmp_path, period=DAYS, fluxes=True)
    zones = pd.read_csv(study.directory / study.cases[0]["folder"] / "zones.csv", index_col="time")
    assert zones.to_numpy() == pytest.approx(alone.zone_temperatures.to_numpy(), abs=1e-3)
    cells = show(study.directory).locator(".temperatures tr:has-text('As built') td").all_inner_texts()
    assert float(cells[3].split()[0]) == pytest.approx(alone.fluxes.filter(like="hottest_cosim").max().max(), abs=0.06)
    assert 24 < float(cells[1].split()[0]) <= zones.filter(like="cosim").max().max() + 0.05


def test_it_fits_a_phone_and_every_cell_reaches_the_paper(study, show):
    phone = show(study.directory, viewport={"width": 360, "height": 700})
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    page = show(study.directory)
    cells, paper = page.locator("td.n").all_inner_texts(), "".join(printed_sheets(page))
    assert len(cells) > 60
    assert [cell for cell in cells if "".join(cell.split()) not in paper] == []
