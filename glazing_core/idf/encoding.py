"""A model's bytes as text that gives the same bytes back.

Every choice of code page maps names one to one. So it decides only how they are shown, and a wrong choice cannot
change a result.
"""

import codecs
import locale
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..formats.text import decode_text, is_unicode, is_western, with_plain_line_ends

_WINDOWS_CODE_PAGES = ("cp1251", "gbk", "cp932", "cp949", "cp950", "cp1250", "cp1253", "cp1254", "cp1255", "cp1256")
_IDEOGRAPH = re.compile("[\u4e00-\u9fff]")  # short Chinese names also read as Korean, but for these


class FileEncoding(NamedTuple):
    """How a file was saved. EnergyPlus cannot read UTF-16 and UTF-32, so for those `encoding` is UTF-8."""

    encoding: str = "utf-8"
    line_end: str = "\n"
    mark: bytes = b""  # the byte-order mark
    wide_encoding: str = ""
    line_ends: tuple[str, ...] = ()  # of each line, where they are not all `line_end`

    def in_file(self, text: str) -> bytes:
        """As the user's file has it. The text has its line ends already."""
        return text.encode(self.wide_encoding or self.encoding, "surrogateescape")

    def with_line_ends(self, text: str, first_line: int | None = None) -> str:
        """`first_line`, from 0, is where the text began in the file, if it is from there."""
        if first_line is None or not self.line_ends:
            return text.replace("\n", self.line_end)
        ends = iter(self.line_ends[first_line:])
        return re.sub("\n", lambda _: next(ends, self.line_end), text)

    def encode(self, text: str) -> bytes:
        return self.with_line_ends(text).encode(self.encoding, "surrogateescape")

    def decode(self, data: bytes) -> str:
        return with_plain_line_ends(data.decode(self.encoding, "surrogateescape"))

    def writable(self, name: str) -> str:
        """With ? for each letter that the code page lacks."""
        return name.encode(self.encoding, "replace").decode(self.encoding)


def _likely_encodings(names: bytes) -> Iterator[str]:
    yield "utf-8"
    if is_western(names):
        yield "cp1252"
    if (own := codecs.lookup(locale.getencoding()).name) != "cp1252":
        yield own
    from charset_normalizer import from_bytes

    for guess in from_bytes(names, cp_isolation=list(_WINDOWS_CODE_PAGES)):
        if guess.encoding != "cp949" or (_survives(names, "euc_kr") and not _IDEOGRAPH.search(str(guess))):
            yield guess.encoding
    yield from _WINDOWS_CODE_PAGES


def _survives(names: bytes, encoding: str) -> bool:
    try:
        return names.decode(encoding).encode(encoding) == names
    except UnicodeError:
        return False


def _wide_encoding(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, and the kind of UTF-16 or UTF-32 if the file is one."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if data.startswith(mark := "\ufeff".encode(encoding)):
            return mark, encoding
    if b"\0" in data.rstrip(b"\0"):
        return b"", "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    return codecs.BOM_UTF8 * data.startswith(codecs.BOM_UTF8), ""


def _layout(data: bytes) -> FileEncoding:
    """All but the code page."""
    mark, wide = _wide_encoding(data)
    text = data.decode(wide or "latin-1", "replace")
    ends = re.findall(r"\r+\n?|\n", text) if "\r" in text else []
    line_end = "\r\n" if "\r\n" in text else "\n"
    return FileEncoding("utf-8", line_end, mark, wide, tuple(ends) if set(ends) - {line_end} else ())


def decode_model(path: Path, data: bytes) -> tuple[str, FileEncoding]:
    """Comments have no say in the encoding: bytes there that do not fit it are kept as surrogates."""
    layout = _layout(data)
    unmarked = data.removeprefix(codecs.BOM_UTF8)
    if layout.wide_encoding or is_unicode(unmarked):
        return decode_text(path, data), layout
    fields = re.split(rb"[,;\r\n]", re.sub(rb"![^\r\n]*", b"", unmarked))
    names = b"\n".join(dict.fromkeys(field.strip() for field in fields if not field.isascii()))
    encoding = next((x for x in _likely_encodings(names) if _survives(names, x)), "latin-1")
    text = FileEncoding(encoding).decode(unmarked).rstrip("\0\x1a")
    if text.lstrip().startswith("{"):  # JSON is UTF-8 to the engine
        encoding = "utf-8"
    return text, layout._replace(encoding=encoding)
