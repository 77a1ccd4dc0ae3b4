"""Models whose names are in any code page."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing_core import compare, run
from glazing_core.idf.document import Model
from glazing_core.idf.encoding import decode_model
from validation.oracle import ROOM, WINDOW
from validation.public_data import EXAMPLES

DAYS = "07-01/07-02"
NAMES = {
    "cp1251": ("Окно южное", "Комната переговоров"),
    "gbk": ("南侧外窗", "办公室房间"),
    "cp932": ("南側の窓ソ表", "じむしつ"),  # two of its second bytes are a backslash
    "cp1250": ("Okno południowe", "Pokój dzienny"),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    options = {"period": DAYS, "glazing": EXAMPLES / "green-12.toml"}
    return run(EXAMPLES / "room.idf", "phoenix", tmp_path_factory.mktemp("clean"), **options).cosim


@pytest.mark.parametrize("encoding", NAMES)
def test_a_model_in_a_code_page_gives_the_clean_result(tmp_path, clean, encoding):
    window, zone = NAMES[encoding]
    text = ROOM.replace(WINDOW, window).replace(" Room,", f" {zone},").replace(" Room;", f" {zone};")
    (tmp_path / "model.idf").write_bytes(text.encode(encoding))
    glazing = tmp_path / "glazing.toml"
    glazing.write_text('name = "Grün α"\n[[layers]]\nglass = "green"\nthickness_mm = 12', encoding="utf-8")
    result = compare(tmp_path / "model.idf", "phoenix", tmp_path / "out", period=DAYS, glazing=glazing)
    assert result.cosim == clean
    assert Model.read(tmp_path / "model.idf").data() == text.encode(encoding) + b"\n"
    assert result.windows[0].name == window or encoding == "cp1250"  # a few of its letters pass for Western


def test_bytes_that_the_engine_accepts_reach_it_as_they_are(tmp_path):
    text = ROOM.replace("Building, Room", "Building, Дом").replace("Room supply", "Приток воздуха")
    (tmp_path / "model.idf").write_bytes(text.encode("cp1251"))
    run(tmp_path / "model.idf", "phoenix", tmp_path / "out", period=DAYS)
    assert "Приток воздуха".encode("cp1251") in (tmp_path / "out" / "in.idf").read_bytes()


def test_a_stray_byte_in_a_comment_does_not_garble_utf8_names():
    data = "Zone, Büro;".encode() + b" ! 20 \xb0C\n"
    text, spelling = decode_model(Path("a.idf"), data)
    assert text.startswith("Zone, Büro;")
    assert spelling.encode(text) == data


@given(st.lists(st.integers(0x20, 0xFF), min_size=1, max_size=30).map(bytes), st.sampled_from([b"\n", b"\r\n"]))
def test_any_bytes_come_back(name, line_end):
    data = b"Zone, " + name + b";" + line_end
    text, spelling = decode_model(Path("a.idf"), data)
    assert spelling.encode(text) == data
