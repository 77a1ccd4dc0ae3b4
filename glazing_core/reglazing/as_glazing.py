"""A window construction of an IDF or epJSON file, as a glazing of its own."""

import re
from pathlib import Path

from ..errors import InputError, error_at, located, unknown
from ..formats.other_programs import refuse_other_programs
from ..glazing.gaps import Gap
from ..glazing.panes import Pane
from ..glazing.unit import Glazing
from ..glazing.vacuum import HIGHEST_VACUUM_PA, STEEL_W_MK, WITHOUT_EDGE_SEAL, Pillars, vacuum_gap
from ..idf.document import Entry, Model, folded
from ..notes import Note
from ..windows.constructions import THERMOCHROMIC, ConstructionReader, Layer, layer_fields, layer_names
from ..windows.read_glass import GLASS_KINDS, NotCoupled, clean_share, pane_as_product
from .simple_glazing import match_of
from .write_materials import add_bare_layers, safe_name

_GAP = "WindowMaterial:Gap"


def _spelled(name: str) -> str:
    """A name that came as part of a path may have had its slashes turned."""
    return re.sub(r"[\\/]+", "/", folded(name.strip()))


def _chosen(reader: ConstructionReader, name: str | None) -> Entry:
    found, path = reader.window_constructions, reader.model.path
    if name is None and len(found) == 1:
        return found[0]
    if not found:
        raise InputError(f"{path}: the file has no window construction.")
    if chosen := next((x for x in found if name and _spelled(x.name) == _spelled(name)), None):
        return chosen
    if name:
        raise error_at(unknown("window construction", name, (x.name for x in found)), path)
    names = "".join(f"\n  {x.name}" for x in found)
    raise InputError(f'{path}: the file has {len(found)} window constructions. Name one, as "{path}#NAME":{names}')


def _vacuum(gap: Entry, outer: Entry | None, inner: Entry | None) -> Gap:
    with located(gap):
        if gap.number("pressure") > HIGHEST_VACUUM_PA or not (outer and inner):
            raise InputError("only a vacuum between two panes can be read from this kind. Use WindowMaterial:Gas.")
        pillar = gap.model.require("pillar", gap.text("support_pillar"), "WindowGap:SupportPillar")
        pillars = Pillars(2 * pillar.number("radius"), pillar.number("spacing"), STEEL_W_MK)
        return vacuum_gap(
            gap.number("thickness"), pillars, gap.number("pressure"), *map(pane_as_product, (outer, inner))
        )


def _layers(reader: ConstructionReader, construction: Entry) -> tuple[list[Layer], list[Note]]:
    model, names = construction.model, layer_names(construction)
    if not any(model.find(name, _GAP) for name in names):
        layers = reader.layers(construction)
        text = "Only the first glass of this thermochromic group is used."
        return reader.variants(layers)[0][1], [
            Note("thermochromic", x.name, text) for x in layers if x.kind == THERMOCHROMIC
        ]
    panes = [None, *(model.find(name, *GLASS_KINDS) for name in names), None]
    found: list[Layer] = [
        _vacuum(gap, panes[i], panes[i + 2]) if (gap := model.find(name, _GAP)) else reader.material(construction, name)
        for i, name in enumerate(names)
    ]
    return found, [Note("vacuum_gap", construction.name, f"{WITHOUT_EDGE_SEAL} The pillars are assumed to be steel.")]


def _match(construction: Entry, material: Entry) -> tuple[dict[str, Pane], Note]:
    """Puts real panes into the construction, and returns them by their keys."""
    model, match = construction.model, match_of(material)
    names, known = add_bare_layers(model, match.glazing, safe_name(material.name))
    layers = [x for name in layer_names(construction) for x in (names if folded(name) == material.key else [name])]
    model.update(construction, None, **layer_fields(layers))
    figures = f"U {match.matched.u_w_m2k:.2f} and SHGC {match.matched.shgc:.2f}"
    text = f"It has no real panes. In their place it gets {match.build_up}, with {figures}."
    return known, Note("simple_glazing_matched" if match.is_close else "no_match", construction.name, text)


def construction_as_glazing(path: Path, name: str | None) -> Glazing:
    refuse_other_programs(path)
    model = Model.read(path)
    reader = ConstructionReader(model, (), {})
    construction = _chosen(reader, name)
    known: dict[str, Pane] = {}
    if simple := reader.whole_window(construction):
        known, note = _match(construction, simple)
        reader.notes.append(note)
    if reader.is_split(construction):
        raise error_at("its panes are split, as by `glazing export`. Use the model from before that.", construction)
    try:
        layers, notes = _layers(reader, construction)
        glazing = reader.glazing(construction, layers)
    except NotCoupled as refusal:
        raise error_at(f"{refusal.reason.text} Give its real panes in a glazing file.", construction) from None
    panes = []
    for material in (x for x in layers if isinstance(x, Entry) and x.kind in GLASS_KINDS):
        with located(material):
            panes.append(known.get(material.key) or pane_as_product(material))
            if clean_share(material) < 1:
                notes.append(Note("dirt", material.name, "Its dirt factor is left out."))
    return glazing.with_panes(panes).with_notes([*notes, *reader.notes])
