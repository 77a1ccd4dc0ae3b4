"""From the series of a year to its figures."""

from dataclasses import dataclass

from ..glazing.spectra import Array
from ..results.loads import time_text
from .weather_steps import STEP_S
from .year import Facade, Year

MPA_PER_K = 0.63  # E·α of soda-lime glass: 70 GPa times 9·10⁻⁶ per kelvin
KPA_PER_K, SEALED_AT_C = 0.34, 20.0  # of a gas that cannot expand


@dataclass(frozen=True)
class FacadePane:
    """One pane of a `FacadeResult`. Each time is the start of a step of ten minutes, such as ``"2017-07-21 15:10"``.

    Attributes
    ----------
    name : str
        The pane's name.
    hottest_c : float
        Its hottest point at the centre of the glass, in °C.
    shadow_difference_k : float
        The most by which its sunlit part is warmer than a part in shadow, in K.
    edge_difference_k : float
        The most by which its sunlit part is warmer than its edge inside the frame, in K.
    shadowed_edge_difference_k : float
        The same, for an edge on which the shadow falls too.
    stress_mpa : float
        The stress from the greater of the first two differences, if the glass is fully restrained.
    hottest_time, stress_time : str
        When it is hottest, and when the stress is highest.
    stress_irradiance_w_m2, stress_outdoor_c, stress_wind_m_s : float
        The sun on the facade, the air and the wind when the stress is highest.
    hours_above_allowed : float or None
        For how long the greater of the first two differences is above `allowed_k`. None if that is not given.
    """

    name: str
    hottest_c: float
    hottest_time: str
    shadow_difference_k: float
    edge_difference_k: float
    shadowed_edge_difference_k: float
    stress_mpa: float
    stress_time: str
    stress_irradiance_w_m2: float
    stress_outdoor_c: float
    stress_wind_m_s: float
    hours_above_allowed: float | None


@dataclass(frozen=True)
class FacadeInterlayer:
    """One interlayer of a `FacadeResult`.

    Attributes
    ----------
    pane, number : int
        Its pane, and its place among that pane's interlayers. Both count from 1, outdoors.
    hottest_c : float
        The highest temperature in its middle, in °C.
    hottest_time : str
        When that is.
    hours_above : float
        For how long it is above `above_c`.
    """

    pane: int
    number: int
    hottest_c: float
    hottest_time: str
    hours_above: float


@dataclass(frozen=True)
class FacadeCavity:
    """The sealed gas between two panes of a `FacadeResult`.

    Attributes
    ----------
    number : int
        From 1, outdoors.
    warmest_c, coldest_c : float
        The extremes of its mean temperature, in °C.
    warmest_time, coldest_time : str
        When these are.
    hours_above : float
        For how long it is above `above_c`.
    highest_pressure_kpa, lowest_pressure_kpa : float or None
        Its pressure at those times, less that when it was sealed at 20 °C, if the panes do not bend. None for a vacuum.
    """

    number: int
    warmest_c: float
    warmest_time: str
    coldest_c: float
    coldest_time: str
    hours_above: float
    highest_pressure_kpa: float | None
    lowest_pressure_kpa: float | None


@dataclass(frozen=True)
class FacadeSeat:
    """What a person who sits by the window feels.

    Attributes
    ----------
    warmest_radiant_c : float
        The highest mean radiant temperature in °C, with the sunlight on the person.
    warmest_time : str
        When that is.
    warmest_longwave_c, coldest_radiant_c : float
        The highest without that sunlight, and the lowest with it.
    warm_asymmetry_k, cool_asymmetry_k : float
        The most by which the side of the window is warmer than the other side, and the most by which it is cooler.
    """

    warmest_radiant_c: float
    warmest_time: str
    warmest_longwave_c: float
    coldest_radiant_c: float
    warm_asymmetry_k: float
    cool_asymmetry_k: float


@dataclass(frozen=True)
class FacadeFigures:
    """The figures of a `FacadeResult`, by one pane model.

    Attributes
    ----------
    panes : tuple of FacadePane
        From outdoors in.
    interlayers : tuple of FacadeInterlayer
        Likewise.
    cavities : tuple of FacadeCavity
        Likewise.
    seat : FacadeSeat
        The comfort beside the window.
    """

    panes: tuple[FacadePane, ...]
    interlayers: tuple[FacadeInterlayer, ...]
    cavities: tuple[FacadeCavity, ...]
    seat: FacadeSeat


def _hours_above(values: Array, limit: float) -> float:
    return int((values > limit).sum()) * STEP_S / 3600


def _highest(facade: Facade, values: Array) -> tuple[float, str]:
    return float(values.max()), time_text(facade.weather.time[[values.argmax()]])[0]


def _pane(facade: Facade, year: Year, i: int) -> FacadePane:
    difference_k, weather, allowed_k = year.difference_k[i], facade.weather.values, facade.brief.allowed_k
    (hottest_c, hottest_time), (worst_k, stress_time) = (
        _highest(facade, x) for x in (year.centre.peaks_c[i], difference_k)
    )
    return FacadePane(
        name=facade.glazing.panes[i].name,
        hottest_c=hottest_c,
        hottest_time=hottest_time,
        shadow_difference_k=float(year.shadow_k[i].max()),
        edge_difference_k=float(year.edge_k[i].max()),
        shadowed_edge_difference_k=float(year.shadowed_edge_k[i].max()),
        stress_mpa=MPA_PER_K * worst_k,
        stress_time=stress_time,
        stress_irradiance_w_m2=float(facade.irradiance_w_m2[difference_k.argmax()]),
        stress_outdoor_c=float(weather.air_c[difference_k.argmax()]),
        stress_wind_m_s=float(weather.wind_m_s[difference_k.argmax()]),
        hours_above_allowed=None if allowed_k is None else _hours_above(difference_k, allowed_k),
    )


def _interlayer(facade: Facade, name: str, values: Array) -> FacadeInterlayer:
    pane, number = map(int, name.split("_")[-2:])
    return FacadeInterlayer(pane, number, *_highest(facade, values), _hours_above(values, facade.brief.above_c))


def _cavity(facade: Facade, year: Year, number: int) -> FacadeCavity:
    values, is_vacuum = (
        year.centre.through_c[f"cavity_temperature_{number}"],
        facade.glazing.bare().gaps[number - 1].is_vacuum,
    )
    (warmest_c, warmest_time), (negated_c, coldest_time) = _highest(facade, values), _highest(facade, -values)
    highest, lowest = (None if is_vacuum else KPA_PER_K * (x - SEALED_AT_C) for x in (warmest_c, -negated_c))
    hours = _hours_above(values, facade.brief.above_c)
    return FacadeCavity(number, warmest_c, warmest_time, -negated_c, coldest_time, hours, highest, lowest)


def _seat(facade: Facade, year: Year) -> FacadeSeat:
    seat = year.seat
    return FacadeSeat(
        *_highest(facade, seat.radiant_c),
        warmest_longwave_c=float(seat.longwave_c.max()),
        coldest_radiant_c=float(seat.radiant_c.min()),
        warm_asymmetry_k=float(seat.asymmetry_k.max(initial=0)),
        cool_asymmetry_k=float((-seat.asymmetry_k).max(initial=0)),
    )


def figures_of(facade: Facade, year: Year) -> FacadeFigures:
    count, through_c = len(facade.glazing.panes), year.centre.through_c
    return FacadeFigures(
        panes=tuple(_pane(facade, year, i) for i in range(count)),
        interlayers=tuple(_interlayer(facade, *x) for x in through_c.items() if x[0].startswith("interlayer")),
        cavities=tuple(_cavity(facade, year, number) for number in range(1, count)),
        seat=_seat(facade, year),
    )
