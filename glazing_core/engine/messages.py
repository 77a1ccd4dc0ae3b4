"""What EnergyPlus said in its error file: why it stopped, and what it has against the windows."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..notes import Note, applying
from ..wording import counted

RUN_WORDS = {"builtin": "the built-in run", "cosim": "the co-simulation", "version": "the check of its version"}
_HEADING = re.compile(r"\s*\*\* +(Warning|Severe|Fatal) +\*\* *(.*)")
_FIRST_SEVERE = re.compile(r"\*\* Severe +\*\* *(.*)")  # also of those that recur, which come at the end
_SEVERE_COUNT = re.compile(r"Completed Successfully--.*?(\d+) Severe")
_MORE = re.compile(r"\s*\*\* +~~~ +\*\* *(.*)")
_OF_WINDOWS = re.compile(r"window(?! ?(ac\b|air))|glass|glazing|fenestration|blind|divider", re.IGNORECASE)
_PARTICULARS = re.compile(r'"[^"]*"|=[^,]*|[-\d.]+')
_MOST_KINDS, _MOST_LINES, _LONGEST = 5, 3, 400


class _Message(NamedTuple):
    level: str
    lines: list[str]


def _messages(folder: Path) -> list[_Message]:
    messages: list[_Message] = []
    with suppress(OSError), (folder / "eplusout.err").open(encoding="utf-8", errors="replace") as lines:
        for line in lines:
            if heading := _HEADING.match(line):
                messages.append(_Message(heading[1], [heading[2].strip()]))
            elif (more := _MORE.match(line)) and messages:
                messages[-1].lines.append(more[1].strip())
    return messages


def severe_messages(folder: Path) -> list[str]:
    """The first severe messages, and the fatal one. Where that stands alone, the warnings before it tell the cause."""
    messages = _messages(folder)
    shown = [x for x in messages if x.level != "Warning"]
    if shown and shown[0].level == "Fatal":
        shown = messages[: messages.index(shown[0]) + 1][-3:]
    lines = [f"{'   ' if i else f'{x.level}:'} {line[:300]}" for x in shown for i, line in enumerate(x.lines)]
    return lines if len(lines) <= 10 else [*lines[:7], "…", *lines[-3:]]


def severe_notes(folders: Mapping[str, Path]) -> list[Note]:
    """For runs that finished in spite of Severe errors."""
    counts, firsts = [], []
    for run, folder in folders.items():
        said = (folder / "eplusout.err").read_text(encoding="utf-8", errors="replace")
        if count := sum(map(int, _SEVERE_COUNT.findall(said))):
            counts.append(f"{counted(count, 'Severe error')} in {RUN_WORDS[run]}")
            firsts += _FIRST_SEVERE.findall(said)[:1]
    first = "".join(f' The first is: "{x.strip()[:_LONGEST]}"' for x in firsts[:1])
    text = f"EnergyPlus reported {' and '.join(counts)}, so the results may be wrong. See eplusout.err.{first}"
    return applying((counts, "engine_severe", text))


def window_warnings(folder: Path) -> list[Note]:
    """The first warning of each kind, with how many more there are like it."""
    kinds: dict[str, list[list[str]]] = {}
    for _, lines in _messages(folder):
        if _OF_WINDOWS.search(kind := _PARTICULARS.sub("", lines[0])):
            kinds.setdefault(kind, []).append(lines)
    texts = []
    for alike in list(kinds.values())[:_MOST_KINDS]:
        times = f" {len(alike)} times" if len(alike) > 1 else ""
        texts.append(f"EnergyPlus warns{times}: {' '.join(alike[0][:_MOST_LINES])[:_LONGEST]}")
    if len(kinds) > _MOST_KINDS:
        texts.append("EnergyPlus has more warnings about windows in eplusout.err.")
    return [Note("engine_warning", "", text) for text in texts]
