"""The coatings that a data sheet's faces may have, and how well each choice suits its U."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..glazing.data_sheet import U_ROUNDING_W_M2K, DataSheet
from ..glazing.unit import Glazing
from ..rating.standards import u_value
from . import coatings as families
from .coatings import Band, Coating, Recipe
from .sheet_emissivity import shifted, with_emissivities
from .sheet_optics import Place

_HARD = (*families.TIN_OXIDES[::2], families.ROOM_SIDE, *families.SOLAR_TIN_OXIDES, *families.OXIDES, *families.METALS)
_ANY = (*families.CLEAREST_SILVERS, *families.DIMMED_SILVERS[1::2], *_HARD)
_LOW_E = (families.HIGH_GAIN_SILVER, families.SINGLE_SILVER, families.DOUBLE_SILVER, families.PYROLYTIC)
_EXPOSED_LOW_E = (families.ROOM_SIDE, families.PYROLYTIC)
_SCREENS = tuple(  # they stand for a white, printed or metallic interlayer
    Coating("light-blocking", Recipe(Band(t, r, r), Band(t, r, r), 0.8, 4, 0.33, 0.84), 0.0)
    for t, r in ((0.01, 0.1), (0.02, 0.5), (0.15, 0.3), (0.5, 0.2))
)
_LEAST_HARD_EMISSIVITY = 0.09
_MOST_FACES = 4
_UNUSUAL = 2.0  # the rarity of silver that is not sealed in a gap, or of a coating inside a laminate
_REPEATED = 1.0  # of the same coating again, where that is no usual low-e
_U_SPREAD_W_M2K, _EMISSIVITY_SHIFT = 0.04, 0.5  # of rounding and the gas fill; of one maker's emissivity, as a logit


class Candidate(NamedTuple):
    """One coating for each coated face. `rarity` is explained in catalogue.py."""

    coatings: tuple[Coating, ...]
    places: tuple[Place, ...]
    rarity: float

    def exposed(self, bare: Glazing) -> tuple[tuple[int, ...], tuple[float, ...]]:
        """The faces whose coating is not buried, and its typical emissivity there."""
        found = [
            (2 * place.pane + 1 + bool(place.interface), coating.recipe.emissivity)
            for coating, place in zip(self.coatings, self.places, strict=True)
            if place.interface in (0, len(bare.panes[place.pane].plies))
        ]
        return tuple(face for face, _ in found), tuple(emissivity for _, emissivity in found)


def _place(bare: Glazing, face: int) -> Place:
    count = len(bare.panes)
    if not 1 <= face <= 2 * count:
        raise InputError(
            f"`coated_faces` has {face}, but the faces are 1 to {2 * count}. Count from outdoors, two to a pane. A "
            "laminate is one pane."
        )
    at, is_back = divmod(face - 1, 2)
    pane = bare.panes[at]
    emissivity = pane.emissivity_back if is_back else pane.emissivity_front
    if pane.stated or pane.beta_over_alpha is not None or (pane.coatings[-is_back] and emissivity < 0.8):
        raise InputError(f"face {face} is coated in the layers already. Give the layers without their coatings.")
    return Place(at, len(pane.plies) * is_back)


def candidates(bare: Glazing, sheet: DataSheet) -> Iterator[Candidate]:
    """The outermost coating may be of any family. Those behind it are a usual low-e, or the same again."""
    faces, outer_faces = sheet.coated_faces, (1, 2 * len(bare.panes))
    if len(faces) > _MOST_FACES:
        raise InputError(f"`coated_faces` has {len(faces)} faces, and a fit can have {_MOST_FACES} at most.")
    places = tuple(_place(bare, face) for face in faces)
    if not places:
        yield Candidate((), (), 0.0)
        return
    usual = product(_LOW_E, _EXPOSED_LOW_E)
    behind = dict.fromkeys(tuple(hard if x in outer_faces else soft for x in faces[1:]) for soft, hard in usual)
    buried = places[0]._replace(interface=1) if len(bare.panes[places[0].pane].plies) > 1 else None
    for first in _ANY:
        again = {(first,) * len(faces[1:]): _REPEATED}
        for others, extra in (again | dict.fromkeys(behind, 0.0)).items():
            coatings = (first, *others)
            rarity = extra + sum(x.rarity for x in set(coatings))
            exposed = [x in families.SILVERS and face in outer_faces for x, face in zip(coatings, faces, strict=True)]
            yield Candidate(coatings, places, rarity + _UNUSUAL * sum(exposed))
            if buried:  # a maker may give the face for a coating that lies inside the laminate
                yield Candidate(coatings, (buried, *places[1:]), rarity + _UNUSUAL * (1 + sum(exposed[1:])))
            if buried and first in _LOW_E:
                rarity += _UNUSUAL * (2 + sum(exposed))
                yield from (Candidate((*coatings, x), (*places, buried), rarity) for x in _SCREENS)


def u_costs(bare: Glazing, choices: Sequence[Candidate], aim_w_m2k: float) -> list[float]:
    """How unlikely the U is for each. `aim_w_m2k` is the stated U as EN 673 would give it, which is quick to find."""

    @cache
    def cost(faces: tuple[int, ...], typical: tuple[float, ...]) -> float:
        low, high = (
            u_value(with_emissivities(bare, faces, shifted(typical, x * _EMISSIVITY_SHIFT)), "en410") for x in (-1, 1)
        )
        if not faces:
            return 0.0 if abs(aim_w_m2k - low) < 0.9 * U_ROUNDING_W_M2K else np.inf
        least = [0.0 if x < _LEAST_HARD_EMISSIVITY else _LEAST_HARD_EMISSIVITY for x in typical]
        if any(least) and aim_w_m2k < u_value(with_emissivities(bare, faces, least), "en410") - U_ROUNDING_W_M2K:
            return np.inf
        miss = (aim_w_m2k - (low + high) / 2) / np.hypot(_U_SPREAD_W_M2K, (high - low) / 2)
        return float(5 * np.log1p(miss**2 / 4))  # Student's t, since films and foils lie outside all families

    return [cost(*choice.exposed(bare)) for choice in choices]
