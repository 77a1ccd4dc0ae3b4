"""Symbols by their names, where the output's encoding lacks them."""

import codecs
import io
import re
import unicodedata

_HANDLER = "glazing-core-names"
_SPELLINGS = {
    "°": " deg", "²": "2", "³": "3", "⁴": "^4", "⁻": "^-", "¹": "1", "×": "x", "·": "*", "µ": "u", "μ": "u",
    "λ": "lambda", "−": "-", "–": "-", "—": "-", "…": "...", "→": "->", "±": "+/-", "≤": "<=", "≥": ">=",
    "≈": "~", "√": "sqrt", "‘": "'", "’": "'", "“": '"', "”": '"', "\N{NO-BREAK SPACE}": " ",
}  # fmt: skip


def _name(symbol: str) -> str:
    """Any other character, as in a file's name, is given by its code: a likeness would name another file."""
    if symbol in _SPELLINGS:
        return _SPELLINGS[symbol]
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(symbol, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    return symbol.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    name = _name(error.object[error.start])
    return name.lstrip() if error.object[: error.start].endswith(" ") else name, error.start + 1


def spell_out_on(*streams: object) -> None:
    codecs.register_error(_HANDLER, _spell_out)
    for stream in streams:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
