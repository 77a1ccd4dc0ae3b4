"""The reports in a browser."""

import pytest

from glazing_core import compare
from validation.browser import CHROMIUM, open_page
from validation.build import saved
from validation.oracle import ROOM, WINDOW
from validation.public_data import EXAMPLES

from ..results.test_zones import free_running

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")
HOSTILE = "=1<img src=x onerror=alert(1)>"
DRAWN = "[...document.querySelectorAll('.chart')].every((x) => x.querySelector('.main-svg'))"


@pytest.mark.parametrize("has_system", [True, False], ids=["office", "free-running"])
def test_rooms_sort_can_be_picked_and_fit_a_phone(tmp_path, has_system):
    text = (EXAMPLES / "office.idf").read_text().replace(" East,", f" {HOSTILE},").replace(" East;", f" {HOSTILE};")
    model = saved(tmp_path, text if has_system else free_running(text))
    result = compare(model, "phoenix", tmp_path / "out", period="07-01/07-10", fluxes=True)
    comfort = {zone.name: zone.comfort.largest_radiant_change_k for zone in result.zones if zone.comfort}
    troubles = []
    with open_page() as page:
        for event in ("pageerror", "dialog", "requestfailed"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.set_viewport_size({"width": 375, "height": 700})
        page.goto((result.directory / "report.html").as_uri())
        page.wait_for_function(DRAWN)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        for is_reversed in (False, True):
            page.click("#zones th:last-child")
            names = page.locator("#zones td:first-child").all_inner_texts()
            assert names == sorted(comfort, key=comfort.get, reverse=is_reversed)
        page.select_option("#zone-choice", label=HOSTILE)
        cosim, builtin, difference = page.locator("#week").evaluate("(x) => x.data.map((trace) => trace.y)")
        assert min(difference) < -0.02
        assert [b - a for a, b in zip(builtin, cosim, strict=True)] == pytest.approx(difference, abs=1e-9)
        assert ("Operative" in page.text_content("#week .ytitle")) != has_system
        hottest = result.fluxes["hottest_cosim_c:South window"]
        assert f"{hottest.max():.1f}\t{hottest.idxmax():%m-%d %H:%M}" in page.inner_text("#windows tbody tr >> nth=0")
    assert troubles == []


def test_report_draws_offline_zooms_and_keeps_names_as_text(tmp_path):
    model = saved(tmp_path, ROOM.replace(WINDOW, HOSTILE).replace("Green 12 mm", "</script><i>"))
    result = compare(model, "phoenix", tmp_path / "out", period="06-25/07-08", pane_model="transient")
    troubles = []
    with open_page() as page:
        for event in ("pageerror", "dialog", "requestfailed"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.goto((result.directory / "report.html").as_uri())
        page.wait_for_function("[...document.querySelectorAll('.chart')].every((x) => x.querySelector('.main-svg'))")
        assert page.locator(".chart").count() == 7
        assert page.inner_text("#verdict").split() == result.verdict.split()
        assert page.inner_text("#windows td >> nth=0") == HOSTILE
        assert "minutes later" in page.inner_text("#lag-text")
        week = page.locator("#week")
        week.scroll_into_view_if_needed()
        before, box = week.evaluate("(x) => x.layout.xaxis.range"), week.bounding_box()
        page.mouse.move(box["x"] + 300, box["y"] + 150)
        page.mouse.down()
        page.mouse.move(box["x"] + 500, box["y"] + 150, steps=4)
        page.mouse.up()
        after = week.evaluate("(x) => x.layout.xaxis.range")
    assert before[0] < after[0] < after[1] < before[1]
    assert troubles == []
