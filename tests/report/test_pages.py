"""The reports in a browser."""

import pytest

from glazing_core import compare
from validation.browser import CHROMIUM, open_page
from validation.build import saved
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
