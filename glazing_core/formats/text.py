"""The one place where a user's file becomes text."""

import codecs
import re
from pathlib import Path
from typing import Any

from ..errors import InputError

SMALL_FILE_LIMIT_MB = 20  # glazing, panes, study and measured files

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Four accented letters in a row, a Shift-JIS lead byte, or UTF-8 among bytes that are not.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90]|(?:[\x82\x83].){2}|[\xc2\xc3][\x80-\xbf]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a file name.")
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give the path of a file.")
        with path.open("rb") as file:
            data = b"" if path.stat().st_size > limit_mb * 1e6 else file.read(limit_mb * 10**6 + 1)
            if max(len(data), path.stat().st_size) > limit_mb * 1e6:
                raise InputError(f"{path}: the file is larger than the limit of {limit_mb} MB for this kind of file.")
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    return data


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252", "latin-1"]


def is_unicode(data: bytes) -> bool:
    """Whether it is valid UTF-8."""
    try:
        data.decode()
    except UnicodeError:
        return False
    return True


def is_western(data: bytes) -> bool:
    """Whether it reads as cp1252."""
    return not _NOT_WESTERN.search(data)


def _refuse_other_code_pages(path: Path, data: bytes) -> None:
    for line_number, line in enumerate(data.splitlines(), start=1):
        if not line.isascii() and not is_western(re.split(rb"[!#]", line)[0]):
            raise InputError(
                f"{path}: line {line_number}: the encoding of this line is unknown. It is neither UTF-8 nor Western "
                "European text (cp1252). Save the file as UTF-8."
            )


def with_plain_line_ends(text: str) -> str:
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def decode_text(path: Path, data: bytes, *, has_names: bool = True) -> str:
    """UTF-8, -16 or -32 with or without a byte-order mark, else cp1252. Line ends become \\n.

    A file that `has_names` is refused where cp1252 would garble one. Comments do not count.
    """
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\0\x1a")
        except UnicodeError:
            continue
        if not text.strip():
            raise InputError(f"{path}: the file is empty.")
        if "\0" not in text:
            if has_names and not encoding.startswith("utf"):
                _refuse_other_code_pages(path, data)
            return with_plain_line_ends(text)
    raise InputError(f"{path}: this is not a text file, or it is damaged. Save it as UTF-8 text.")


def read_text(path: Path, limit_mb: int = SMALL_FILE_LIMIT_MB, *, has_names: bool = True) -> str:
    return decode_text(path, read_bytes(path, limit_mb), has_names=has_names)


def plain(value: Any) -> Any:
    """A scalar, array or series of numpy or pandas as Python's own number, text or list."""
    return value.tolist() if hasattr(value, "tolist") else value


def number(value: Any, what: str) -> float:
    """A finite number, from a number or from its usual spellings."""
    value = plain(value)
    if isinstance(value, str) and _NUMBER.fullmatch(value.strip().replace("\u2212", "-")):
        value = float(value.strip().replace("\u2212", "-"))
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise InputError(f"{what} is {str(value)[:60]!r}, which is not a number.")
    return float(value)
