"""Weather files: what the engine accepts is accepted, and a refusal names the line and the field."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import InputError, compare, run
from glazing_core.engine.weather import find_weather, read_weather
from glazing_core.idf.run_periods import Period
from validation.build import saved
from validation.oracle import HOURLY, plain_energyplus, room
from validation.public_data import EXAMPLES

LINES = find_weather("phoenix").read_text().splitlines()
JUNE_20 = 8 + 170 * 24 + 13  # the index of its 14th hour
MINUTE, DRY_BULB, ZENITH_LUMINANCE = 4, 6, 19


def with_field(field, value, rows=None):
    lines = LINES.copy()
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
        weather.require_covers([Period(1, 1, 1, 2)])
        assert weather.text.splitlines() == lines
    except InputError as error:
        assert "site.epw" in str(error)
