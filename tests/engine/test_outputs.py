"""The hours and loads read from a run."""

import re

import pytest

from glazing_core import SimulationError, compare
from glazing_core.engine import eso
from glazing_core.engine.eso import read_series
from glazing_core.engine.messages import severe_messages
from glazing_core.engine.weather import find_weather
from glazing_core.idf.document import Model
from glazing_core.idf.run_periods import set_period
from validation.build import saved
from validation.oracle import HOURLY, ROOM, plain_energyplus, read_eso, room


def test_loads_count_zone_multipliers_and_cover_several_periods_with_a_leap_day(tmp_path):
    rows = find_weather("phoenix").read_text().splitlines(True)
    february_28 = [row for row in rows[8:] if row.split(",")[1:3] == ["2", "28"]]
    at = rows.index(february_28[-1]) + 1
    rows[at:at] = [row.replace(",2,28,", ",2,29,", 1) for row in february_28]
    weather = saved(tmp_path, "".join(rows).replace("DAYLIGHT SAVINGS,No", "DAYLIGHT SAVINGS,Yes"), "leap.epw")
    periods = "RunPeriod, Leap, 2, 28, 2020, 3, 1, 2020; RunPeriod, July, 7, 1, 2020, 7, 2, 2020;"
    text = re.sub("RunPeriod,.*;", periods, ROOM).replace("Zone, Room;", "Zone, Room, 0, 0, 0, 0, 1, 3;")
    text += "RunPeriodControl:DaylightSavingTime, 3/1, 10/1;"
    result = compare(saved(tmp_path, text), weather, tmp_path / "out")
    assert list(result.hourly.index[::24].strftime("%y-%m-%d")) == [
        "20-02-28",
        "20-02-29",
        "20-03-01",
        "20-07-01",
        "20-07-02",
    ]
    one_zone = plain_energyplus(text, weather, tmp_path / "plain", HOURLY)[HOURLY[0][1]]
    assert result.hourly.cooling_builtin_w.to_numpy() == pytest.approx(3 * one_zone, abs=1e-3)
    assert result.windows[0].closure_rms_k < 0.1


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
@pytest.mark.parametrize("chunk_bytes", [7, 1000, 10**6])
def test_hours_are_read_alike_in_any_chunks_among_other_frequencies(tmp_path, monkeypatch, chunk_bytes, line_end):
    others = [("*", "Zone Mean Air Temperature", x) for x in ("Detailed", "Timestep", "Daily", "Monthly", "RunPeriod")]
    text = room("Clear", period=(7, 1, 7, 2), extra="Output:Meter, Electricity:Facility, Hourly;")
    plain_energyplus(text, "phoenix", tmp_path / "run", [*others, *HOURLY])
    expected, path = read_eso(tmp_path / "run", often="Hourly"), tmp_path / "run" / "eplusout.eso"
    path.write_bytes(path.read_bytes().replace(b"\n", line_end))
    runs, _ = set_period(Model.read(saved(tmp_path, text)), None, has_leap_day=False)
    monkeypatch.setattr(eso, "_CHUNK_BYTES", chunk_bytes)
    time, values = read_series(path, [output[:2] for output in HOURLY], runs)
    assert time.size == 48
    for key, name, _ in HOURLY:
        assert values[key, name] == pytest.approx(expected[name], rel=1e-13)


def test_results_that_are_cut_short_are_refused(tmp_path):
    plain_energyplus(room("Clear", period=(7, 1, 7, 2)), "phoenix", tmp_path / "run", HOURLY)
    path = tmp_path / "run" / "eplusout.eso"
    path.write_text(path.read_text().rpartition("\n2,")[0] + "\n")
    with pytest.raises(SimulationError, match="cut short"):
        read_series(path, [HOURLY[0][:2]], [])


def test_a_fatal_error_that_stands_alone_comes_with_the_warnings_before_it(tmp_path):
    levels = ["Warning ** one", "Warning ** two", "Warning ** three", " Fatal  ** the end", "Warning ** afterwards"]
    saved(tmp_path, "".join(f"   ** {line}\n" for line in levels), "eplusout.err")
    assert severe_messages(tmp_path) == ["Warning: two", "Warning: three", "Fatal: the end"]
