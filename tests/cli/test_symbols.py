"""Output in an encoding that lacks our symbols."""

import ast
import io
import os

import pytest

from glazing_core.cli.symbols import spell_out_on
from glazing_core.resources import PACKAGE
from validation.build import glazing_command
from validation.public_data import EXAMPLES


def printed(text, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    spell_out_on(stream)
    print(text, end="", file=stream, flush=True)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("ascii", r"alpha beta Delta 60 deg 20 degC W/m2K 2 x 3 ... B\xfcro \udcfc"),
        ("cp1252", r"alpha beta Delta 60° 20 °C W/m²K 2 × 3 … Büro \udcfc"),
        ("utf-8", r"α β Δ 60° 20 °C W/m²K 2 × 3 … Büro \udcfc"),
    ],
)
def test_only_what_the_encoding_lacks_is_spelt_out(encoding, expected):
    assert printed("α β Δ 60° 20 °C W/m²K 2 × 3 … Büro \udcfc", encoding) == expected


def test_every_symbol_in_our_messages_has_a_name():
    symbols = set()  # up to the scripts of East Asia, which only the guess of a code page names
    for file in PACKAGE.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
        docstrings = {x.value for x in nodes if isinstance(x, ast.Expr)}
        texts = (x.value for x in nodes if isinstance(x, ast.Constant) and x not in docstrings)
        symbols |= {x for text in texts if isinstance(text, str) for x in text if "\xa0" <= x < "\u2e80"}
    assert "β" in symbols
    assert [x for x in symbols if "\\" in printed(x, "ascii")] == []


def test_a_rating_reads_in_ascii():
    done = glazing_command("rate", EXAMPLES / "green-12.toml", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert [x for x in ("alpha", "beta back", "tau", "rho front", "W/m2K", "0 deg") if x not in done.stdout] == []
    assert "?" not in done.stdout
