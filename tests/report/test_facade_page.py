import re

import pytest

from glazing_core import facade
from validation.public_data import EXAMPLES

from .test_printing import printed_sheets

NAMED = {"name": "<b>Tom's</b> </script>", "layers": [{"name": "<i>", "glass": "grey", "thickness_mm": 6}]}


@pytest.mark.parametrize(
    ("glazing", "options"),
    [
        (EXAMPLES / "low-e-double.toml", {"allowed_k": 20}),
        (EXAMPLES / "double-with-blind.toml", {"shade_above_w_m2": 200}),
        (NAMED, {"tilt": 0, "pane_model": "exact"}),
    ],
)
def test_the_page_shows_the_result_fits_a_phone_and_prints_whole(tmp_path, show, glazing, options):
    result = facade(glazing, "denver", tmp_path, azimuth=180, period="06-01/06-03", **options)
    page = show(tmp_path)
    assert page.inner_text("h1").startswith(result.glazing)
    hottest = [f"{max(x.hottest_c for x in figures.panes):.1f}" for figures in (result, result.builtin)]
    assert all(text in page.inner_text(".card") for text in hottest)
    assert page.evaluate("Math.max(...hottest.data[0].z.flat())") == pytest.approx(float(hottest[0]), abs=0.051)
    assert page.locator("#build-up rect").count() >= len(result.panes)
    cells, paper = page.locator("td.n").all_inner_texts(), "".join(printed_sheets(page))
    assert [x for cell in cells for x in re.findall(r"[\d.]+", cell) if x not in paper] == []
    phone = show(tmp_path, viewport={"width": 360, "height": 700})
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
