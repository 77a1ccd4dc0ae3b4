"""Writing one file: whole or not at all, and with a plain message if that fails."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError


@contextmanager
def writing_to(path: Path, flag: str) -> Iterator[None]:
    """`flag` is the option that gave the path."""
    try:
        yield
    except (OSError, RuntimeError) as error:  # the second is for a link that leads to itself
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot write here: {cause}. Give another {flag}.") from None


def write_whole(path: Path, data: bytes, flag: str) -> None:
    partial = path.with_name(f".writing-{secrets.token_hex(4)}")
    with writing_to(path, flag):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(data)
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)
