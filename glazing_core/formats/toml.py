"""TOML tables whose keys are checked, in any letter case."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, choose, unknown
from .text import number, plain

FORMAT = 1  # of glazing, panes and study files; they may state it as `format = 1`


class Table:
    def __init__(self, values: object, folder: Path, keys: Iterable[str] | None = None) -> None:
        """`folder` is what paths in the table are relative to."""
        if not isinstance(values, Mapping) or not all(isinstance(key, str) for key in values):
            raise InputError(f"expected a table of keys and values, but found {str(values)[:40]!r}.")
        self.folder = folder
        self.spelling = {key.strip().lower(): key for key in values}
        if len(self.spelling) < len(values):
            raise InputError("two keys differ only in upper and lower case. Keep one of them.")
        self.values: dict[str, Any] = {key: plain(values[spelt]) for key, spelt in self.spelling.items()}
        if keys is not None:
            self.allow(keys)

    @classmethod
    def parse(cls, text: str, path: Path) -> Table:
        try:
            table = cls(tomllib.loads(text), path.parent)
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"not valid TOML: {error}. Put text in straight quotes, and write 6.5, not 6,5.") from None
        except InputError:
            raise
        except (RecursionError, ValueError):
            raise InputError("not usable TOML: it is nested too deeply, or holds an enormous number.") from None
        return table.without_format()

    def without_format(self) -> Table:
        is_stated = not isinstance(self.values.get("format", {}), dict)  # a table is a material of that name
        if is_stated and number(self.values.pop("format"), "format") != FORMAT:
            raise InputError(f"this release reads format {FORMAT} only. Upgrade glazing-core.")
        return self

    def allow(self, keys: Iterable[str]) -> None:
        known = list(keys)
        for key in self.values:
            if key not in known:
                raise unknown("key", self.spelling[key], known)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def one_of(self, *keys: str) -> str:
        """The key among these that says what the table describes."""
        present = [key for key in keys if key in self]
        if len(present) != 1:
            raise InputError(f"give exactly one of the keys {', '.join(keys)}. It has {', '.join(present) or 'none'}.")
        return present[0]

    def _get(self, key: str, default: object = None) -> Any:
        if key not in self and default is None:
            raise InputError(f"`{key}` is missing. Add it.")
        return self.values.get(key, default)

    def number(self, key: str, default: float | None = None) -> float:
        return number(self._get(key, default), key)

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default)
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if not isinstance(value, str):
            raise InputError(f"`{key}` must be text in quotes, not {str(value)[:40]}.")
        return value

    def choice(self, key: str, known: Iterable[str], default: str | None = None) -> str:
        return choose(key, self.text(key, default), known)

    def flag(self, key: str) -> bool:
        value = self._get(key, False)
        if not isinstance(value, bool):
            raise InputError(f"`{key}` must be true or false, without quotes.")
        return value

    def items(self, key: str, limit: int) -> list[Any]:
        value = self._get(key)
        if not isinstance(value, list | tuple) or not 0 < len(value) <= limit:
            raise InputError(f"`{key}` must be a list of 1 to {limit} entries.")
        return list(value)

    def resolve(self, name: str) -> Path:
        if "\0" in name:
            raise InputError(f"{name!r} is not a file name.")
        return self.folder / Path(name.strip().replace("\\", "/")).expanduser()
