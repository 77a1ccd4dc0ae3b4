"""The report of a comparison in a browser: its figures, its charts, a phone and the keyboard."""

import re
from dataclasses import replace

import numpy as np
import pytest

from glazing_core import compare
from glazing_core.report.comparison import write_report
from validation.build import saved
from validation.oracle import ROOM, WINDOW, room
from validation.public_data import EXAMPLES

from ..results.test_zones import free_running

MARKUP = "=1<img src=x onerror=alert(1)>"
PANE = "</script><b>%{y}&lt"
OFFICE = (EXAMPLES / "office.idf").read_text().replace(" East,", f" {MARKUP},").replace(" East;", f" {MARKUP};")
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}
RANGES = "(x) => ['xaxis', 'yaxis', 'yaxis2'].map((axis) => x._fullLayout[axis]?.range)"


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    model = saved(folder, OFFICE.replace("Grey 8 mm", PANE))
    return compare(model, "phoenix", folder / "out", period="09-20/11-25", fluxes=True)


def lines(page, chart):
    """The times, and the values of the exact model, of the built-in model and of the change."""
    return page.locator(chart).evaluate("(x) => [x.data[0].x, ...x.data.map((trace) => trace.y)]")


def ranges(page, chart):
    return page.locator(chart).evaluate(RANGES)


def row_of(page, table, name):
    return page.locator(f"#{table} tbody tr", has=page.get_by_text(name, exact=True)).locator("td").all_inner_texts()


def words(time):
    """2017-10-09 16:00 as 9 Oct 16:00."""
    month = {"09": "Sep", "10": "Oct", "11": "Nov"}[time[5:7]]
    return f"{int(time[8:10])} {month} {time[11:16]}"


def test_each_room_and_window_is_drawn_around_its_own_peak(office, show):
    page, weeks = show(office.directory), set()
    for name, loads in [(zone.name, zone.builtin) for zone in office.zones] + [("The building", office.builtin)]:
        page.select_option("#zone-choice", label=name)
        times, _, builtin, _ = lines(page, "#week")
        first, last = ranges(page, "#week")[0]
        assert max(builtin) == pytest.approx(loads.peak_cooling_w / 1e3, abs=1e-4)
        assert first <= times[np.argmax(builtin)] == loads.peak_cooling_time <= last
        stated = f"{loads.peak_cooling_w / 1e3:.2f} kW ({words(loads.peak_cooling_time)})"
        assert page.inner_text("#week-caption").startswith(f"{name}: the cooling load peaks at {stated}")
        weeks.add(first)
    assert len(weeks) > 1
    page.select_option("#zone-choice", index=len(office.zones) + 1)
    assert page.inner_text("#week-caption").startswith("The building: the heating load peaks at")
    assert words(office.builtin.peak_heating_time) in page.inner_text("#week-caption")
    for window in office.windows:
        page.select_option("#face-choice", label=window.name)
        warmest_c = office.window_temperatures[f"builtin_c:{window.name}"].max()
        assert max(lines(page, "#faces")[2]) == pytest.approx(warmest_c, abs=2e-3)


def test_dates_are_in_words_and_loads_are_told_from_energy(office, show):
    page = show(office.directory)
    assert page.inner_text("#verdict").split() == office.verdict.split()
    assert words(office.builtin.peak_cooling_time) in page.inner_text(".card >> nth=2")
    hottest = office.fluxes["hottest_cosim_c:South window"]
    assert row_of(page, "fluxes", "South window")[-2:] == [f"{hottest.max():.1f}", words(str(hottest.idxmax()))]
    assert not re.search(r"\b\d\d-\d\d\b", page.text_content("main"))
    assert page.locator("#monthly .xtick").all_text_contents() == ["Sep", "Oct", "Nov"]
    assert f"{office.builtin.cooling_kwh:,.0f}" in page.inner_text(".card:has-text('Cooling load') >> nth=0")
    assert all(word in page.inner_text("#energy-text") for word in ("sensible", "latent"))


def test_panes_are_drawn_at_their_true_depths_and_named_as_text(office, show):
    page = show(office.directory)
    page.select_option("#profile-choice", label="Low-e double")
    for chart in ("#absorbed", "#temperature"):
        assert page.locator(chart).evaluate("(x) => x.layout.shapes.map((s) => [s.x0, s.x1])") == [[0, 8], [24, 30]]
        assert page.locator(f"{chart} .annotation-text").all_text_contents() == [PANE, "Low-e 6 mm"]
    assert page.inner_text("#panes-caption").endswith(f"{PANE} (8 mm); a gap of 16 mm; Low-e 6 mm (6 mm).")


def test_reset_axes_and_back_keep_to_what_was_chosen(office, show, tmp_path):
    page = show(office.directory)
    chosen = {}
    for choice, label, chart in (
        ("#zone-choice", MARKUP, "#week"),
        ("#face-choice", "North window", "#faces"),
        ("#profile-choice", "Low-e double", "#temperature"),
    ):
        at_first = ranges(page, chart)
        page.select_option(choice, label=label)
        chosen[choice, label, chart] = own = ranges(page, chart)
        page.locator(chart).scroll_into_view_if_needed()
        box = page.locator(chart).bounding_box()
        page.mouse.move(box["x"] + 200, box["y"] + 120)
        page.mouse.down()
        page.mouse.move(box["x"] + 350, box["y"] + 200, steps=2)
        page.mouse.up()
        assert at_first != own != ranges(page, chart)
        page.click(f"{chart} [data-title='Reset axes']")
        assert ranges(page, chart) == own
    page.goto(saved(tmp_path, "<p>Another page", "other.html").as_uri())
    page.go_back()
    page.wait_for_function("document.getElementById('panes-caption').textContent.startsWith('Low-e double')")
    for (choice, label, chart), own in chosen.items():
        assert (page.input_value(choice), ranges(page, chart)) == (label, own)


def test_the_keyboard_sorts_chooses_zooms_and_resets(office, show):
    page = show(office.directory)

    def tab_to(selector):
        for _ in range(80):
            page.keyboard.press("Tab")
            if page.evaluate("(x) => document.activeElement.matches(x)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to("#zones th:nth-child(2) button")
    cooling = {zone.name: zone.builtin.cooling_kwh for zone in office.zones}
    for key, is_reversed in (("Enter", False), ("Space", True)):
        page.keyboard.press(key)
        assert page.locator("#zones td.name").all_inner_texts() == sorted(cooling, key=cooling.get, reverse=is_reversed)
    tab_to("#zone-choice")
    page.keyboard.press("ArrowDown")
    assert page.inner_text("#week-caption").startswith("South: ")
    tab_to("#week")
    week = ranges(page, "#week")
    page.keyboard.press("+")
    zoomed = ranges(page, "#week")[0]
    page.keyboard.press("ArrowRight")
    assert week[0][0] < zoomed[0] < ranges(page, "#week")[0][0] < zoomed[1] < week[0][1]
    tab_to("#week [data-title='Reset axes']")
    page.wait_for_function("getComputedStyle(document.activeElement.parentNode).opacity === '1'")
    page.keyboard.press("Enter")
    assert ranges(page, "#week") == week


def test_on_a_phone_names_stay_in_view_and_a_swipe_on_a_chart_scrolls_the_page(office, show):
    page = show(office.directory, **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    for table in ("zones", "windows", "constructions"):
        name = page.locator(f"#{table} td").first
        left = name.bounding_box()["x"]
        assert (
            page.locator(f".scroll:has(#{table})").evaluate("(x) => { x.scrollLeft = 999; return x.scrollLeft }") > 50
        )
        assert name.bounding_box()["x"] == pytest.approx(left, abs=1)
    page.locator("#week").evaluate("(x) => x.scrollIntoView()")
    top, week = page.evaluate("scrollY"), ranges(page, "#week")
    touch = page.context.new_cdp_session(page)
    for kind, y in (("touchStart", 220), *(("touchMove", y) for y in range(200, 40, -30))):
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": 200, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_function(f"scrollY > {top + 100}")
    assert ranges(page, "#week") == week


def test_rooms_without_loads_show_their_temperatures(tmp_path, show):
    result = compare(saved(tmp_path, free_running(OFFICE)), "phoenix", tmp_path / "out", period="07-01/07-02")
    page = show(result.directory)
    page.select_option("#zone-choice", label=MARKUP)
    _, cosim, builtin, change = lines(page, "#week")
    (comfort,) = (zone.comfort for zone in result.zones if zone.name == MARKUP)
    assert min(change) == pytest.approx(comfort.largest_operative_change_k, abs=1e-3)
    assert np.subtract(cosim, builtin) == pytest.approx(change, abs=1e-9)
    assert page.text_content("#week .ytitle") == "Operative temperature, °C"
    assert row_of(page, "comfort", MARKUP)[-1] == f"{comfort.largest_radiant_change_k:.2f}".replace("-", "−")


def test_small_loads_and_short_run_periods_get_fitting_units_and_words(tmp_path, show):
    edits = {"5.8, 0, 0.25,  5.8,": "0.4, 0, 0.25,  0.4,", "Watts/Area, , 10,": "Watts/Area, , 1,"}
    autumn = "RunPeriod, Autumn, 10, 9, , 10, 10, , Sunday, No, No, No, Yes, Yes;"
    model = saved(tmp_path, room("Clear", period=(5, 1, 5, 2), extra=autumn, edits=edits))
    result = compare(model, "phoenix", tmp_path / "out", pane_model="transient")
    page = show(result.directory)
    assert f"{result.cosim.peak_cooling_w:.1f} W" in page.inner_text(".card >> nth=2")
    assert page.inner_text(".card >> nth=1").split() == ["Heating", "load", "–", "None", "in", "this", "run"]
    assert page.locator("#week :is(.ytitle, .y2title)").all_text_contents() == ["Cooling load, W", "Change, W"]
    ticks = page.locator(".ytick, .y2tick, .cbaxis text").all_text_contents()
    assert [tick for tick in ticks if not re.fullmatch(r"[−\d.,]*", tick)] == []
    assert not re.search("week|month", page.inner_text("main"))
    for chart in ("#monthly", "#map"):
        assert page.locator(f"{chart} .xtick text").all_text_contents() == ["1 May", "2 May", "9 Oct", "10 Oct"]
    assert len(lines(page, "#week")[0]) == 48
    assert max(lines(page, "#lag")[2]) == pytest.approx(result.builtin.peak_cooling_w, abs=1e-3)


def test_what_the_engine_does_not_report_is_blank(tmp_path, show, monkeypatch):
    """The run is real. Its figures are then blanked, first in some hours and then in all."""
    given = []
    monkeypatch.setattr("glazing_core.workflows.compare.write_report", lambda *arguments: given.extend(arguments))
    compare(saved(tmp_path, ROOM), "phoenix", tmp_path / "out", period="07-01/07-01", fluxes=True)
    result, runs, verdict, *_ = given
    result = replace(result, windows=(replace(result.windows[0], closure_rms_k=np.nan),))
    warmest = f"{runs.builtin.inner_face_c[0, 6:].max():.1f}"
    for hours, face, blanks in ((slice(6), warmest, 3), (slice(None), "–", 8)):
        for run in (runs.builtin, runs.cosim):
            run.inner_face_c[:, hours] = run.fluxes.inner_w_m2[:, hours] = np.nan
        runs.cosim.fluxes.hottest_c[:, hours] = np.nan
        write_report(result, runs, verdict, tmp_path)
        page = show(tmp_path)
        cells = row_of(page, "windows", WINDOW) + row_of(page, "fluxes", WINDOW)
        assert (cells[3], cells.count("–")) == (face, blanks)
        assert not re.search(r"(?i)\b(nan|null|undefined|inf)\b", page.text_content("main"))
        if face != "–":
            assert [values[5] for values in lines(page, "#faces")[1:]] == [None] * 3
