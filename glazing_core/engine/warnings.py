"""What EnergyPlus said about windows in a run that it finished."""

import re
from pathlib import Path

_HEADING = re.compile(r"\s*\*\* +(?:Warning|Severe) +\*\* *(.*)")
_MORE = re.compile(r"\s*\*\* +~~~ +\*\* *(.*)")
_OF_WINDOWS = re.compile(r"window(?! ?(ac\b|air))|glass|glazing|fenestration|blind|divider", re.IGNORECASE)
_PARTICULARS = re.compile(r'"[^"]*"|=[^,]*|[-\d.]+')
_MOST_KINDS, _MOST_LINES, _LONGEST = 5, 3, 400


def window_warnings(folder: Path) -> list[str]:
    """The first warning of each kind, with how many more there are like it."""
    messages: list[list[str]] = []
    with (folder / "eplusout.err").open(encoding="utf-8", errors="replace") as lines:
        for line in lines:
            if heading := _HEADING.match(line):
                messages.append([heading[1].strip()])
            elif (more := _MORE.match(line)) and messages:
                messages[-1].append(more[1].strip())
    kinds: dict[str, list[list[str]]] = {}
    for message in messages:
        if _OF_WINDOWS.search(kind := _PARTICULARS.sub("", message[0])):
            kinds.setdefault(kind, []).append(message)
    notes = [
        f"EnergyPlus warns{f', {len(alike)} times' * (len(alike) > 1)}: {' '.join(alike[0][:_MOST_LINES])[:_LONGEST]}"
        for alike in kinds.values()
    ]
    return notes[:_MOST_KINDS] + ["EnergyPlus has more warnings about windows in eplusout.err."] * (
        len(notes) > _MOST_KINDS
    )
