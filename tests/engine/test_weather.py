"""Weather files: what the engine accepts is accepted, and a refusal names the line and the field."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import InputError, compare, run
from glazing_core.engine.weather import find_weather, read_weather
from glazing_core.idf.run_periods import Period, WeatherRun
from validation.build import saved
from validation.oracle import HOURLY, plain_energyplus, room
from validation.public_data import EXAMPLES

LINES = find_weather("phoenix").read_text().splitlines()
JUNE_20 = 8 + 170 * 24 + 13  # the index of its 14th hour
MINUTE, DRY_BULB, INFRARED, DIRECT, DIFFUSE, ZENITH_LUMINANCE, WIND, CLOUD = 4, 6, 12, 14, 15, 19, 21, 23
DAY = "06-20/06-20"


def with_field(field, value, rows=None, lines=LINES):
    lines = lines.copy()
    for row in rows or range(8, len(LINES)):
        values = lines[row].split(",")
        values[field] = value
        lines[row] = ",".join(values)
    return lines


def weather_file(folder, lines):
    return saved(folder, "\n".join(lines) + "\n", "site.epw")


ACCEPTED = {
    "8,761 rows": [*LINES, LINES[8]],
    "the last row twice": [*LINES, LINES[-1]],
    "minutes as 60.0": with_field(MINUTE, "60.0"),
    "NaN as zenith luminance": with_field(ZENITH_LUMINANCE, "NaN"),
    "NaN as a temperature before the period": with_field(DRY_BULB, "nan", [JUNE_20]),
    "cut short after the period": [*LINES[:6000], LINES[6000][:40]],
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_a_file_that_the_engine_runs_gives_its_loads(tmp_path, name):
    weather, text = weather_file(tmp_path, ACCEPTED[name]), room("Clear", period=(7, 1, 7, 2))
    plain = plain_energyplus(text, weather, tmp_path / "plain", HOURLY)[HOURLY[0][1]]
    ours = run(saved(tmp_path, text), weather, tmp_path / "out", pane_model="uniform")
    assert ours.hourly.cooling_cosim_w.to_numpy() == pytest.approx(plain, abs=0.5)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (LINES[: 8 + 240], "needs 12-31"),
        (LINES[: 8 + 100], "line 108: .*truncated"),
        (LINES[3:99], "not an EPW"),
        (with_field(DRY_BULB, "NA", [JUNE_20]), 'line 4,102: the dry-bulb temperature is "NA"'),
        (with_field(DRY_BULB, "NaN", [JUNE_20]), "line 4,102: the dry-bulb .* leaves out 06-20"),
        (with_field(ZENITH_LUMINANCE, "", [JUNE_20]), "line 4,102: the zenith luminance is blank"),
        (with_field(DRY_BULB, "41,5", [JUNE_20]), "line 4,102: .* decimal comma"),
        (with_field(DRY_BULB, "99.9"), "dry-bulb temperature is missing in 8,760 of the 8,760 rows"),
        (with_field(DIRECT, "9999"), "direct normal radiation is missing in 8,760 of"),
        (with_field(DRY_BULB, "95", [JUNE_20]), "temperature is impossible in 1 of .* line 4,102, which has 95"),
        (with_field(CLOUD, "80", lines=with_field(INFRARED, "9999")), "opaque sky cover is impossible in 8,760"),
        (LINES[:JUNE_20] + LINES[JUNE_20 + 1 :], "line 4,102: hour 14 should come here, not 15"),
        (
            [*LINES[:JUNE_20], ",".join(LINES[JUNE_20].split(",")[:21])],
            "line 4,102: the row ends before the wind speed",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_names_the_line_and_the_field(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        compare(EXAMPLES / "room.idf", weather_file(tmp_path, lines), tmp_path / "out")


@given(st.integers(0, 55), st.integers(0, 34), st.sampled_from(["", "x", "-1", "1e999", "nan", "99", "1,2", " "]))
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, row, field, value):
    lines = with_field(field, value, [row])[:56] if field <= LINES[row].count(",") else LINES[:56]
    try:
        weather = read_weather(weather_file(tmp_path_factory.mktemp("weather"), lines))
        weather.check([WeatherRun("", Period(1, 1, 1, 2), 2017, ((1, 1), (1, 2)))])
        assert weather.text.splitlines()[8:] == lines[8:]
    except InputError as error:
        assert "site.epw" in str(error)


@pytest.mark.parametrize(
    ("field", "code", "name"),
    [(DRY_BULB, "99.9", "dry-bulb"), (DIFFUSE, "9999", "diffuse"), (WIND, "999", "wind speed")],
)
def test_missing_values_are_counted_in_the_days_that_are_run(tmp_path, field, code, name):
    weather = weather_file(tmp_path, with_field(field, code, [9, JUNE_20, JUNE_20 + 1]))
    result = compare(EXAMPLES / "room.idf", weather, tmp_path / "out", period=DAY)
    (note,) = (x for x in result.notes if x.code == "weather_missing")
    assert re.match(f"The {name}.* is missing in 2 of the 24 rows that are run. The first is line 4,102", note.text)
    assert "the weather file has missing or impossible values" in result.verdict


def test_the_engines_severe_errors_are_passed_on_with_their_count(tmp_path):
    """EnergyPlus goes on after a warm-up that does not converge, and calls that Severe."""
    text = room("Clear", edits={"0.04, 0.4, FullExterior, 25, 6": "1e-9, 1e-9, FullExterior, 2, 1"})
    result = compare(saved(tmp_path, text), "phoenix", tmp_path / "out", period=DAY)
    count = re.search(r"(\d+) Severe Errors; Elapsed", (tmp_path / "out" / "builtin" / "eplusout.err").read_text())[1]
    (note,) = (x for x in result.notes if x.code == "engine_severe")
    assert (int(count) > 0, note.text.startswith(f"EnergyPlus reported {count} Severe")) == (True, True)
    assert "Severe errors" in result.verdict


def as_cells(lines, separator, cell=str):
    return [separator.join(map(cell, line.split(","))) for line in lines]


SPREADSHEETS = {
    "semicolons": as_cells(LINES, ";", lambda x: x.replace(";", " ")),
    "decimal commas": as_cells(LINES, ";", lambda x: re.sub(r"^(-?\d*)\.(\d+)$", r"\1,\2", x.replace(";", " "))),
    "tabs": as_cells(LINES, "\t"),
    "quotes": as_cells(LINES, ",", lambda x: '"{}"'.format(x.replace('"', '""'))),
    "a city with a comma": [re.sub("LOCATION,[^,]*", 'LOCATION,"Phoenix, Sky Harbor"', LINES[0]), *LINES[1:]],
    "padded rows": [line + "," * (70 - line.count(",")) for line in LINES],
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return run(EXAMPLES / "room.idf", "phoenix", tmp_path_factory.mktemp("clean"), period=DAY).cosim


@pytest.mark.parametrize("name", SPREADSHEETS)
def test_a_file_that_a_spreadsheet_saved_gives_the_clean_result(tmp_path, clean, name):
    result = run(EXAMPLES / "room.idf", weather_file(tmp_path, SPREADSHEETS[name]), tmp_path / "out", period=DAY)
    assert result.cosim == clean
