"""The hours that are run and reported, against the model's own full run."""

import datetime
import json
import re
import subprocess

import pytest

from glazing_core import InputError, run
from glazing_core.engine.eso import read_series
from glazing_core.engine.weather import find_weather, read_weather
from glazing_core.idf.document import Model
from glazing_core.idf.run_periods import parse_period, set_period
from validation.build import saved
from validation.oracle import HOURLY, PLAIN_ENERGYPLUS, ROOM, SIZING, plain_energyplus, read_eso

OUTDOORS = [("Environment", name) for name in ("Site Day Type Index", "Site Outdoor Air Drybulb Temperature")]
REQUESTS = "".join(f"Output:Variable, *, {name}, Hourly;" for _, name in OUTDOORS)
NOON = 12


def with_periods(periods):
    return re.sub("RunPeriod,.*;", periods, ROOM)


def weather_file(folder, first, last, *, has_leap_day=True):
    """Chicago's year over these dates, each day at a temperature of its own that tells which day it is."""
    lines = find_weather("chicago").read_text().splitlines()
    by_day = {tuple(map(int, lines[i].split(",")[1:3])): lines[i : i + 24] for i in range(8, len(lines), 24)}
    first, last = (datetime.date.fromisoformat(x) for x in (first, last))
    rows = lines[:7]
    rows[4] = f"HOLIDAYS/DAYLIGHT SAVINGS,{'Yes' if has_leap_day else 'No'},0,0,0"
    rows.append(f"DATA PERIODS,1,1,Data,{first:%A},{first:%m/%d/%Y},{last:%m/%d/%Y}")
    for n in range((last - first).days + 1):
        date = first + datetime.timedelta(n)
        if (date.month, date.day) != (2, 29) or has_leap_day:
            for row in by_day.get((date.month, date.day), by_day[2, 28]):
                values = row.split(",")
                values[:3], values[6:8] = map(str, date.timetuple()[:3]), [f"{n / 50:.2f}", "-20"]
                rows.append(",".join(values))
    return saved(folder, "\n".join(rows) + "\n", "site.epw")


def days_run(folder, text, weather_path, period):
    """The date, the engine's day type and the temperature at noon of each day."""
    model, weather = Model(folder / "in.idf", text + REQUESTS), read_weather(weather_path)
    runs, _ = set_period(model, period and parse_period(period), has_leap_day=weather.has_leap_day)
    if start := runs[0].follows:
        weather_path = saved(folder.parent, weather.starting_at(start), "part.epw")
    plain_energyplus(model.text(), weather_path, folder)
    time, values = read_series(folder / "eplusout.eso", OUTDOORS, runs)
    columns = [time.astype("datetime64[D]").astype(str), *(values[output].round(2) for output in OUTDOORS)]
    return list(zip(*(column[NOON::24].tolist() for column in columns), strict=True))


BARE = (
    "Version, 25.2; Timestep, 1; Building, None; {}"
    "GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World;"
    "RunPeriodControl:SpecialDays, Feast, 1st Monday in January, 1, Holiday;"
    "RunPeriodControl:SpecialDays, Fair, 3/4, 2, Holiday;"
)
YEAR, LEAP_YEAR, TWO_YEARS = ("2021-01-01", "2021-12-31"), ("2020-01-01", "2020-12-31"), ("2021-01-01", "2022-12-31")
ACTUAL = ", No, No, No, Yes, Yes, Yes"
CALENDARS = {
    "neither year nor weekday": ("1, 1, , 12, 31", YEAR, ["07-04/07-06"]),
    "weekday": ("1, 1, , 12, 31, , Thursday", LEAP_YEAR, ["02-27/03-08"]),
    "year against weekday": ("1, 1, 2019, 12, 31, 2019, Sunday", YEAR, ["03-01/03-08"]),
    "leap year": ("1, 1, 2024, 12, 31, 2024", LEAP_YEAR, ["02-28/03-08", "02-29/02-29"]),
    "leap year without the day": ("1, 1, 2024, 12, 31, 2024", YEAR, ["02-27/03-08", "03-01/03-08"]),
    "winter": ("10, 1, , 4, 30", YEAR, ["12-30/01-02", "03-01/03-08"]),
    "winter by weekday": ("10, 1, , 4, 30, , Saturday", LEAP_YEAR, ["02-27/03-08", "03-01/03-08"]),
    "winter into a leap year": ("10, 1, 2023, 4, 30, 2024", LEAP_YEAR, ["12-30/03-08", "03-01/03-08"]),
    "winter into a leap year without the day": ("10, 1, 2023, 4, 30, 2024", YEAR, ["12-30/03-08", "03-01/03-08"]),
    "winter out of a leap year without the day": ("2, 1, 2024, 1, 31, 2025", YEAR, ["12-30/01-03", "01-05/01-08"]),
    "several periods": ("1, 1, 2019, 1, 9, 2019; RunPeriod, B, 7, 1, 2021, 7, 9, 2021", YEAR, ["07-03/07-04"]),
    "several without years": ("7, 1, , 7, 9, , Friday; RunPeriod, B, 1, 1, , 1, 9, , Tuesday", YEAR, ["01-03/01-04"]),
    "actual years": (f"8, 1, 2021, 7, 31, 2022, {ACTUAL}", TWO_YEARS, ["07-01/07-03", "12-31/01-02"]),
    "second actual year": (f"1, 1, 2022, 12, 31, 2022, {ACTUAL}", TWO_YEARS, ["07-01/07-03"]),
    "years in turn": ("8, 1, 2021, 7, 31, 2022", TWO_YEARS, ["07-01/07-03"]),
    "years in turn from autumn": ("8, 1, 2021, 7, 31, 2022", ("2020-10-01", "2022-09-30"), ["11-01/11-03"]),
}


@pytest.mark.parametrize("calendar", CALENDARS)
def test_a_period_has_the_dates_day_types_and_weather_of_the_full_run(tmp_path, calendar):
    own, span, periods = CALENDARS[calendar]
    text, weather = BARE.format(f"RunPeriod, A, {own};"), weather_file(tmp_path, *span, has_leap_day=span == LEAP_YEAR)
    full = days_run(tmp_path / "full", text, weather, None)
    dates = [date[5:] for date, _, _ in full]
    for i, period in enumerate(periods):
        first = dates.index(period[:5])
        assert days_run(tmp_path / str(i), text, weather, period) == full[first : dates.index(period[6:], first) + 1]


def test_july_of_a_run_from_august_is_that_of_the_second_year(tmp_path):
    model = saved(tmp_path, with_periods(f"RunPeriod, A, 8, 1, 2021, 7, 31, 2022, {ACTUAL};") + REQUESTS)
    result = run(model, weather_file(tmp_path, *TWO_YEARS, has_leap_day=False), tmp_path / "out", period="07-01/07-03")
    assert str(result.hourly.index[0]) == "2022-07-01 00:00:00"
    day_type, celsius = (read_eso(tmp_path / "out")[name][NOON] for _, name in OUTDOORS)
    assert (day_type, celsius) == (6, pytest.approx((365 + 181) / 50))  # a Friday, counted from Sunday


def test_a_day_that_the_engine_drops_is_named(tmp_path):
    model = saved(tmp_path, with_periods("RunPeriod, Winter, 12, 30, 2020, 1, 3, 2021;"))
    result = run(model, "chicago", tmp_path / "out", pane_model="uniform")
    (note,) = (x for x in result.notes if x.code == "hours_differ")
    assert (result.hours, "96 hours, and 120 were asked for" in note.text, "01-03" in note.text) == (96, True, True)
    assert run(model, "chicago", tmp_path / "out", pane_model="uniform", period="12-30/01-03").hours == 120


def test_a_29_february_that_the_header_forbids_is_refused_and_the_advice_works(tmp_path):
    weather = weather_file(tmp_path, *LEAP_YEAR)
    allowed = weather.read_text()
    weather.write_text(allowed.replace("SAVINGS,Yes", "SAVINGS,No"))
    with pytest.raises(InputError, match="write Yes after HOLIDAYS/DAYLIGHT SAVINGS"):
        run(saved(tmp_path, ROOM), weather, tmp_path / "out", period="02-29/02-29")
    weather.write_text(allowed)
    assert run(saved(tmp_path, ROOM), weather, tmp_path / "out", period="02-29/02-29").hourly.index[0].day == 29


def test_warm_up_design_days_and_clashing_names_do_not_shift_the_hours(tmp_path):
    days = [(1, 5), (7, 1), (3, 2), (10, 9)]
    names = ["Autumn sun", "", "Été à l'ombre", "glazing-core period"]
    clashing, plain = (
        with_periods(
            "".join(f"RunPeriod, {x}, {m}, {d}, 2019, {m}, {d}, 2019;" for x, (m, d) in zip(xs, days, strict=True))
        )
        for xs in (names, "ABCD")
    )
    clashing = clashing.replace("No, No, No, No, Yes;", "No, No, No, Yes, Yes;", 1) + SIZING
    result = run(
        saved(tmp_path, clashing + "Output:Diagnostics, ReportDuringWarmup;"),
        "chicago",
        tmp_path / "out",
        pane_model="uniform",
    )
    assert [(x.year, x.month, x.day) for x in result.hourly.index[::24]] == [(2019, *day) for day in days]
    heating_w = plain_energyplus(plain, "chicago", tmp_path / "plain", HOURLY)[HOURLY[1][1]]
    assert result.hourly.heating_cosim_w.to_numpy() == pytest.approx(heating_w, abs=5)


def test_periods_of_an_epjson_keep_their_years_though_the_engine_runs_them_by_name(tmp_path):
    def period(year, month):
        return {
            f"{end}_{key}": x
            for end in ("begin", "end")
            for key, x in {"year": year, "month": month, "day_of_month": 1}.items()
        }

    objects = {
        "Version": {"Version 1": {"version_identifier": "25.2"}},
        "Building": {"None": {}},
        "GlobalGeometryRules": {
            "Rules": {
                "starting_vertex_position": "UpperLeftCorner",
                "vertex_entry_direction": "Counterclockwise",
                "coordinate_system": "World",
            }
        },
        "RunPeriod": {"Winter": period(2019, 1), "Summer": period(2021, 7)},
        "Output:Variable": {"Air": {"variable_name": OUTDOORS[1][1], "reporting_frequency": "Hourly"}},
    }
    path = saved(tmp_path, json.dumps(objects), "in.epJSON")
    runs, _ = set_period(Model.read(path), None, has_leap_day=False)
    subprocess.run(
        [*PLAIN_ENERGYPLUS, "-w", weather_file(tmp_path, *YEAR), path], cwd=tmp_path, check=True, capture_output=True
    )
    time, values = read_series(tmp_path / "eplusout.eso", OUTDOORS[1:], runs)
    assert time[::24].astype(str).tolist() == ["2019-01-01T00", "2021-07-01T00"]
    assert values[OUTDOORS[1]][NOON::24] == pytest.approx([0, 181 / 50])
