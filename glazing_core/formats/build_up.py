"""A laminate's build-up as makers write it, such as `E366-3 (2) / 0.035 SGP / Clear-3`."""

import re

from ..glazing.panes import Ply, glass, interlayer
from ..optics.measured import unnamed_glass

_PLASTIC = re.compile(r"pvb|sgp|eva|saflex|sentry|butacite|trosifol|vanceva|interlayer", re.IGNORECASE)
_FIGURE = re.compile(r"(?<![\d.(#])(\d*\.\d+|\d+)(?![\d.)])")
_FACE = re.compile(r"[(#](\d)\b")
_GLASSES = {"low-iron": "low.?iron|(ultra|extra).?clear", "green": "green", "bronze": "bronze", "grey": "gr[ae]y"}


def named_ply(words: str, thickness_m: float, *, is_plastic: bool = False) -> Ply:
    """A ply of the built-in material that its name mentions, if any."""
    if is_plastic or _PLASTIC.search(words):
        return interlayer("eva" if re.search(r"\beva\b", words, re.IGNORECASE) else "pvb", thickness_m)
    for name, pattern in {**_GLASSES, "clear": "clear"}.items():
        if re.search(pattern, words, re.IGNORECASE):
            return glass(name, thickness_m)
    return unnamed_glass(thickness_m)


def _thickness_m(part: str) -> float | None:
    """The last plausible figure. An interlayer's may be in inches (0.030) or thousandths of one (030)."""
    for figure in reversed(_FIGURE.findall(part)):
        value = float(figure)
        if _PLASTIC.search(part):
            value *= 25.4 if value < 0.2 else 0.0254 if value >= 10 else 1
        if 0.2 <= value <= 25:
            return value / 1e3
    return None


def parse_build_up(text: str, thickness_m: float) -> tuple[tuple[Ply, ...], int | None]:
    """The plies and the interface of a buried coating; nothing unless the plies add up to the thickness."""
    parts = re.split(r"[/|+\\]", text[:500])
    sizes = [size for size in map(_thickness_m, parts) if size]
    if len(parts) < 3 or len(sizes) != len(parts) or not _PLASTIC.search(text):
        return (), None
    if abs(sum(sizes) / thickness_m - 1) > 0.15:
        return (), None
    plies = tuple(map(named_ply, parts, sizes))
    sheets = [i for i, part in enumerate(parts) if not _PLASTIC.search(part)]
    face = _FACE.search(text)
    if face and 1 < int(face[1]) < 2 * len(sheets):
        sheet, is_back = divmod(int(face[1]) - 1, 2)
        return plies, sheets[sheet] + is_back
    return plies, None
