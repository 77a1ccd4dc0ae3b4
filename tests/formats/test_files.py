"""Glazing, panes and measured files, as people save them and as they get them wrong."""

import json
import re
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import InputError, rate
from glazing_core.formats.build_up import parse_build_up
from glazing_core.formats.glazing_file import read_glazing
from glazing_core.formats.products import read_measurement
from glazing_core.formats.text import read_text
from validation.peer import PeerUnit, unit_file
from validation.public_data import EXAMPLES, GLASS

from ..marks import needs_shared

GREEN = '[[layers]]\nglass = "green"\nthickness_mm = 6\n'
AIR = '[[layers]]\ngas = "air"\nthickness_mm = 12\n'
OPTICS = """{ Units, Wavelength Units } SI Microns
{ Thickness } 5.5
{ Conductivity } 1
{ Emissivity, front back } Emis= 0.84 0.84
{ Product Name: Fenêtre® }
0.300 0.10 0.050 0.050
0.550 0.80 0.075 0.075
2.500 0.60 0.060 0.060
"""
IGSDB = json.dumps(
    {
        "name": "Fenêtre®",
        "measured_data": {"thickness": 5.5, "conductivity": 1, "emissivity_front": 0.84, "emissivity_back": 0.84},
        "spectral_data": {
            "spectral_data": [
                {"wavelength": w, "T": t, "Rf": r, "Rb": r}
                for w, t, r in ((0.3, 0.1, 0.05), (0.55, 0.8, 0.075), (2.5, 0.6, 0.06))
            ]
        },
    },
    ensure_ascii=False,
    indent=1,
)
TEXTS = {"a.toml": f'name = "Fenêtre®"\n{GREEN}{AIR}{GREEN}', "a.dat": OPTICS, "a.json": IGSDB}


def written(folder, text, name="a.toml", **options):
    (folder / name).write_text(text, **{"encoding": "utf-8"} | options)
    return folder / name


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends_give_the_clean_result(tmp_path, name, encoding, newline):
    clean = rate(written(tmp_path, TEXTS[name], name))
    assert clean.name == "Fenêtre®"
    assert rate(written(tmp_path, TEXTS[name], name, encoding=encoding, newline=newline)) == clean


@pytest.mark.parametrize(
    "text",
    [
        OPTICS.replace(".", ","),
        OPTICS.replace("0.80", "8.0e-001"),
        OPTICS.replace("0 0.", "0\t0."),
        OPTICS.replace("Thickness", "THICKNESS"),
        IGSDB,
    ],
)
def test_other_spellings_of_a_measured_pane(tmp_path, text):
    assert rate(written(tmp_path, text, "b.txt")) == rate(written(tmp_path, OPTICS, "a.dat"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            GREEN.replace("thickness_mm", "thicknes_mm"),
            "layer 1: unknown key 'thicknes_mm'. Did you mean 'thickness_mm'",
        ),
        (GREEN.replace("green", "gren"), "Did you mean 'green'"),
        (GREEN.replace("6", "-6"), "thickness is -6 mm"),
        (GREEN.replace("6", "nan"), "not a number"),
        (GREEN.replace("6", "true"), "not a number"),
        (GREEN.replace("6", "6,5"), "line 3"),
        (GREEN + GREEN, "layer 2: solid layers and gas layers must take turns"),
        (GREEN + AIR, "the last layer must be solid"),
        (GREEN + AIR.replace('"air"', "{ argon = 0.9, air = 0.3 }") + GREEN, "add up to 1.2"),
        (GREEN + "emissivity_front = 1.4\n", "front emissivity is 1.4"),
        (GREEN + 'file = "x.dat"\n', "does not go with"),
        ('[[layers]]\nfile = "gone.dat"\n', "gone.dat: no such file"),
        ('[[layers]]\nshade = "fabric"\ntransmittance = 0.7\nreflectance = 0.6\n', "more than 1"),
        ("format = 2\n" + GREEN, "format 1 only"),
        ("", "empty"),
    ],
)
def test_a_wrong_glazing_file_is_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=f"a.toml.*{message}"):
        rate(written(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"detail": "Authentication credentials were not provided."}', "server's error"),
        ("<html><body>502 Bad Gateway</body></html>", "a web page"),
        (IGSDB[:200], "not valid JSON"),
        (OPTICS.replace("0.80", "0.99"), "line 7: at 0.55 µm"),
        (OPTICS.replace("2.500", "0.900"), "needs at least"),
        (OPTICS.replace("Microns", "Nanometers"), "wavelength unit"),
        (OPTICS.replace("Emis= 0.84 0.84", ""), "no front emissivity"),
        (OPTICS.replace("front back", "back back"), "front and back"),
        (OPTICS.replace("front back", "back"), "front and back"),
        (OPTICS + "{ wavelength transmittance back front }", "names the columns"),
    ],
)
def test_a_file_that_is_no_usable_pane_is_named_as_such(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        rate(written(tmp_path, text, "a.json"))


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "a.dat").open("wb") as file:
        file.truncate(10**10)
    with pytest.raises(InputError, match="limit of 20 MB"):
        rate(tmp_path / "a.dat")


@given(st.sampled_from([*TEXTS, "blind.toml"]), st.data())
def test_a_damaged_file_gives_a_result_or_an_input_error(tmp_path_factory, name, data):
    text = TEXTS.get(name) or (EXAMPLES / "double-with-blind.toml").read_text()
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.sampled_from(["", "0", "-", "1e999", '"', "[", "null", "{}", "\n", "é", "\0"]))
    path = written(
        tmp_path_factory.mktemp("damaged"), text[:start] + patch + text[start + data.draw(st.integers(0, 6)) :], name
    )
    try:
        assert np.isfinite(rate(path).exact.g)
    except InputError as error:
        assert name in str(error)


@given(
    st.text(st.characters(codec="cp1252", min_codepoint=32), min_size=1).filter(str.strip),
    st.sampled_from(["utf-8", "utf-16", "utf-32"]),
)
def test_text_survives_each_unicode_encoding(tmp_path_factory, text, encoding):
    assert read_text(written(tmp_path_factory.mktemp("text"), text, encoding=encoding)) == text


@pytest.mark.parametrize(
    ("text", "total_mm", "plies", "coated_at"),
    [
        ("E366-3 (2) / 0.035 SGP / Clear-3", 7.09, [("glass", 3), ("pvb", 0.889), ("clear", 3)], 1),
        ("6mm Green / 030 PVB / 6mm clear #3", 12.5, [("green", 6), ("pvb", 0.762), ("clear", 6)], 2),
        ("6mm Green / 030 PVB / 6mm clear", 7, [], None),
    ],
)
def test_stated_build_up_is_read_only_if_it_adds_up(text, total_mm, plies, coated_at):
    found, at = parse_build_up(text, total_mm / 1e3)
    assert ([(ply.name, round(ply.thickness_m * 1e3, 3)) for ply in found], at) == (plies, coated_at)


@needs_shared
def test_files_with_a_catch():
    def figures(name):
        rating = rate(GLASS / name)
        return pytest.approx([rating.u_w_m2k, rating.tau, rating.exact.g, rating.panes[0].beta], abs=1e-6)

    for same in ("WinCalc__CLEAR_3.DAT", "CLEAR_3_dir_dif.DAT", "CLEAR_3.json", "igsdb_v2_clear_3.json"):
        assert figures(same).expected == figures("CLEAR_3.DAT")
    assert rate(GLASS / "LOW-E_5.LOF").name == "Energy Advantage™ Low-E"
    for name, code in (
        ("nfrc_20748.oag", "emissivity_integrated"),
        ("21515.json", "spectrum_clipped"),
        ("ILC2019_2_LowEonFrits.txt", "haze"),
    ):
        assert code in [note.code for note in rate(GLASS / name).notes]
    assert "0.031" in " ".join(rate(GLASS / "nfrc_20748.oag").assumptions)
    for name, message in (("OpticsNanometers.txt", "line 15"), ("igsdb_v1_venetian.json", "venetian.*not a pane")):
        with pytest.raises(InputError, match=message):
            rate(GLASS / name)


@needs_shared
@pytest.mark.parametrize(("name", "side"), [("LOW-E_5.LOF", "emissivity_front"), ("CSR42_3.afg", "emissivity_back")])
def test_emissivity_from_infrared_rows_is_lbnls(tmp_path, name, side):
    lines = [line.partition("Emis=")[0] for line in read_text(GLASS / name).split("\n")]
    integrated = read_measurement(written(tmp_path, "\n".join(lines), name))
    assert getattr(integrated, side) == pytest.approx(getattr(read_measurement(GLASS / name), side), abs=0.001)


@needs_shared
def test_flipping_one_file_gives_the_other(tmp_path):
    shutil.copy(GLASS / "igsdb_product_5054.json", tmp_path / "p.json")
    flipped, other = (
        rate(written(tmp_path, '[[layers]]\nfile = "p.json"\nflipped = true\n')),
        rate(GLASS / "igsdb_product_5054_flipped.json"),
    )
    for figure in (lambda x: x.u_w_m2k, lambda x: x.rho_front, lambda x: x.exact.g, lambda x: x.panes[0].beta):
        assert figure(flipped) == pytest.approx(figure(other), abs=1e-6)


@needs_shared
def test_a_substrate_is_taken_from_the_key_or_from_beside_the_file(tmp_path):
    shutil.copy(GLASS / "LOW-E_5.LOF", tmp_path)
    stated = read_glazing(written(tmp_path, '[[layers]]\nfile = "LOW-E_5.LOF"\nsubstrate = "low-iron"\n')).panes[0]
    shutil.copy(GLASS / "CLEAR_6.DAT", tmp_path / "CLEAR5.LOF")
    beside = read_glazing(tmp_path / "LOW-E_5.LOF").panes[0]
    assert [(x.plies[0].name, x.alternatives) for x in (stated, beside)] == [("low-iron", ()), ("CLEAR5.LOF", ())]


@pytest.mark.parametrize(("name", "encoding"), [("Стекло", "cp1251"), ("玻璃", "gbk"), ("ガラス", "cp932")])
def test_a_name_in_an_unknown_code_page_is_refused_and_a_comment_is_not(tmp_path, name, encoding):
    path, layer = tmp_path / "g.toml", "[[layers]]\nglass = 'clear'\nthickness_mm = 6\n"
    path.write_text(f"# {name}\nname = 'Plain'\n{layer}", encoding=encoding)
    assert read_glazing(path).name == "Plain"
    path.write_text(f"\nname = '{name}'\n{layer}", encoding=encoding)
    with pytest.raises(InputError, match=r"line 2: .* Save the file as UTF-8"):
        read_glazing(path)


ONE_SIDED = OPTICS.replace("0.84 0.84", "0.84 0.04").replace("0.060 0.060", "0.060 0.300")
SWAPPED_ROWS = re.sub(r"(?m)^([\d.]+ [\d.]+) ([\d.]+) ([\d.]+)$", r"\1 \3 \2", ONE_SIDED)


@pytest.mark.parametrize(
    "text",
    [
        ONE_SIDED.replace("front back } Emis= 0.84 0.04", "back front } Emis= 0.04 0.84"),
        ONE_SIDED.replace("front back } Emis= 0.84 0.04", "Back, Front: 0.04, 0.84 }"),
        ONE_SIDED.replace("front back } Emis= 0.84 0.04", "back } Emis= 0.04\n{ Emissivity, front } Emis= 0.84"),
        ONE_SIDED.replace("Units, Wavelength Units } SI Microns", "Wavelength Units, Units } Microns SI"),
        "{ wavelength T Rb Rf }\n" + SWAPPED_ROWS,
    ],
)
def test_header_labels_say_which_value_is_which(tmp_path, text):
    assert text != ONE_SIDED
    assert rate(written(tmp_path, text, "b.txt")) == rate(written(tmp_path, ONE_SIDED, "a.dat"))


def test_nine_columns_are_read_in_the_order_that_the_header_names_them(tmp_path):
    names = "wavelength Rb_n-dif Rb_n-dir Rf_n-dir Rf_n-dif Tb_n-dir Tb_n-dif Tf_n-dif Tf_n-dir"
    rows = re.sub(r"(?m)^([\d.]+) ([\d.]+) ([\d.]+) ([\d.]+)$", r"\1 0 \4 \3 0 \2 0 0 \2", ONE_SIDED)
    assert rate(written(tmp_path, f"{{ {names} }}\n{rows}", "b.txt")) == rate(written(tmp_path, ONE_SIDED, "a.dat"))


@needs_shared
def test_a_low_emissivity_named_first_as_the_back_faces_the_gap(tmp_path):
    clear = GLASS / "CLEAR_3.DAT"
    text = clear.read_text().replace("front back } Emis= 0.84 0.84", "back front } Emis= 0.04 0.84")
    files = [str(written(tmp_path, text, "low-e.dat")), clear.name]
    found = rate(unit_file(tmp_path, files, {"air": 1})).u_w_m2k
    assert found == pytest.approx(PeerUnit(files, {"air": 1}).u(), rel=0.002)
    assert found == pytest.approx(1.68, abs=0.005)
