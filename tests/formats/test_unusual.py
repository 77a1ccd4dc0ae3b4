"""Wrong units, placeholders and missing rows never pass without a word."""

import json

import numpy as np
import pytest

from glazing_core import InputError, by_angle, export, profile, rate, solve
from glazing_core.formats.unusual import DOUBTS
from validation.public_data import EXAMPLES, GLASS

from ..marks import needs_shared

CLEAR, AIR = {"glass": "clear", "thickness_mm": 6}, {"gas": "air", "thickness_mm": 12}
BLIND = {"shade": "blind", "reflectance": 0.5, "slat_width_mm": 25, "spacing_mm": 20}
ROWS = np.array([[w, 0.8, 0.07, 0.07] for w in np.arange(300, 2501, 25) / 1e3])
IN_THE_MIDDLE = (ROWS[:, 0] > 0.4) & (ROWS[:, 0] < 2)


def doubts(result):
    return [note for note in result.notes if note.code in DOUBTS]


@pytest.fixture(params=["optics", "igsdb"])
def measured(request, tmp_path):
    def write(rows=ROWS, thickness=6, conductivity=1, emissivity=0.84):
        if request.param == "igsdb":
            figures = {"thickness": thickness, "conductivity": conductivity}
            figures |= {"emissivity_front": 0.84, "emissivity_back": emissivity}
            spectrum = [dict(zip(("wavelength", "T", "Rf", "Rb"), row, strict=True)) for row in rows.tolist()]
            text = json.dumps({"measured_data": figures, "spectral_data": {"spectral_data": spectrum}})
        else:
            text = (
                f"{{ Units, Wavelength Units }} SI Microns\n{{ Thickness }} {thickness}\n"
                f"{{ Conductivity }} {conductivity}\n{{ Emissivity, front back }} Emis= 0.84 {emissivity}\n"
            ) + "\n".join(" ".join(map(str, row)) for row in rows)
        (tmp_path / "pane.txt").write_text(text)
        return tmp_path / "pane.txt"

    return write


@pytest.mark.parametrize(
    ("layers", "said"),
    [
        ([CLEAR | {"thickness_mm": 0.006}], "layer 1: thickness_mm is 0.006"),
        ([CLEAR | {"thickness_mm": 0.25}], "thickness_mm is 0.25"),
        ([CLEAR | {"thickness_mm": 99}], "thickness_mm is 99"),
        ([CLEAR | {"conductivity_w_mk": 6.9}], "conductivity_w_mk is 6.9"),
        ([CLEAR | {"density_kg_m3": 2.5}], "density_kg_m3 is 2.5"),
        ([CLEAR | {"specific_heat_j_kgk": 0.75}], "specific_heat_j_kgk is 0.75"),
        ([CLEAR | {"emissivity_back": 0}], "emissivity_back is 0"),
        ([CLEAR, AIR | {"thickness_mm": 0.012}, CLEAR], "layer 2: thickness_mm is 0.012"),
        ([CLEAR, AIR | {"thickness_mm": 1.6}, CLEAR], "layer 2: thickness_mm is 1.6"),
        ([{"plies": [CLEAR, {"interlayer": "pvb", "thickness_mm": 0.03}, CLEAR]}], "ply 2: thickness_mm is 0.03"),
        ([BLIND | {"slat_width_mm": 1, "spacing_mm": 0.8}, AIR, CLEAR], "layer 1: slat_width_mm is 1"),
    ],
)
def test_a_value_in_another_unit_gets_a_note(layers, said):
    (note,) = doubts(rate({"layers": layers}))
    assert said in str(note)


def zeroed(rows, columns):
    changed = ROWS.copy()
    changed[rows, columns] = 0
    return changed


@pytest.mark.parametrize(
    ("change", "code", "said"),
    [
        ({"thickness": 0.006}, "unusual_value", "thickness in mm is 0.006"),
        ({"thickness": 0.004, "conductivity": 0.2}, "unusual_value", "thickness in mm is 0.004"),
        ({"conductivity": 999}, "unusual_value", "999"),
        ({"rows": ROWS[~IN_THE_MIDDLE]}, "spectrum_gap", "between 0.4 and 2 µm"),
        ({"rows": zeroed(IN_THE_MIDDLE, slice(1, 4))}, "spectrum_zeros", "63 rows from 0.425 µm"),
        ({"rows": zeroed(slice(None), 3)}, "spectrum_zeros", "from 0.4 µm"),
        ({"rows": zeroed(10, 1)}, "spectrum_zeros", "1 row from 0.55 µm"),
        ({"emissivity": 0}, None, "no back emissivity"),
        ({"thickness": 9999}, None, "9999"),
    ],
)
def test_a_measured_pane_with_a_wrong_unit_or_missing_data_gets_a_note_or_is_refused(measured, change, code, said):
    path = measured(**change)
    if code is None:
        with pytest.raises(InputError, match=said):
            rate(path)
    else:
        (note,) = doubts(rate(path))
        assert (note.code, said in note.text) == (code, True)


def test_whole_data_a_thin_film_and_thin_glass_get_no_note(measured):
    assert doubts(rate(measured())) == doubts(rate(measured(thickness=0.076, conductivity=0.14))) == []
    assert doubts(rate({"layers": [CLEAR, AIR, CLEAR | {"thickness_mm": 0.7}, AIR, BLIND]})) == []


@needs_shared
def test_real_products_get_no_note():
    unusable = ("OpticsNanometers.txt", "igsdb_v1_venetian.json", "opticalairTIR1.txt")
    assert [note for path in GLASS.iterdir() if path.name not in unusable for note in doubts(rate(path))] == []


def test_a_substrate_in_metres_is_refused(measured):
    with pytest.raises(InputError, match=r"substrate.* 0\.006"):
        rate({"layers": [{"file": (path := measured(thickness=0.006)), "substrate": path}]})


@pytest.mark.parametrize("function", [solve, by_angle, profile])
def test_a_result_without_notes_warns_at_the_callers_line(function):
    with pytest.warns(UserWarning, match="thickness_mm is 0.006") as caught:
        function({"layers": [CLEAR | {"thickness_mm": 0.006}]})
    assert caught[0].filename == __file__


def test_the_note_follows_a_glazing_into_a_model(tmp_path):
    layers = [CLEAR, AIR | {"thickness_mm": 0.5}, CLEAR]
    (note,) = doubts(export(EXAMPLES / "room.idf", tmp_path / "out.idf", glazing={"layers": layers}))
    assert "layer 2: thickness_mm is 0.5" in str(note)
