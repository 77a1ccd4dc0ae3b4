"""Added time and memory against the number of windows."""

import re
from pathlib import Path

from .harness import EXAMPLES, our_command, plain_command, row, side_by_side

_PERIOD = "04-01/06-30"


def _terrace(rooms: int) -> str:
    """Copies of the example room, each with ten windows of a size of their own."""
    common, _, room = (EXAMPLES / "room.idf").read_text().partition("! The room")
    parts = [common.replace("FullExterior", "MinimalShadowing").replace("Timestep, 6", "Timestep, 4")]
    for i in range(rooms):
        for item in room.split(";")[:-1]:
            if "FenestrationSurface" not in item:
                parts.append(re.sub(r"Room|(South|East|North|West) wall|(?<=  )(Roof|Floor)", rf"\g<0>{i}", item) + ";")
        for k in range(10):
            left, right, top = 0.1 + 0.58 * k, 0.6 + 0.58 * k, 2.7 - 0.001 * (10 * i + k)
            corners = f"{left}, 0, {top}, {left}, 0, 0.5, {right}, 0, 0.5, {right}, 0, {top}"
            parts.append(
                f"\nFenestrationSurface:Detailed, W{i}-{k}, Window, Glazing, South wall{i}, , , , 1, 4, {corners};"
            )
    return "".join(parts)


def scaling(folder: Path) -> None:
    row("windows", "plain, s", "added, s", "added ms a window", "added, MB", "added MB a window")
    for windows in (100, 300, 1000):
        model = folder / "terrace.idf"
        model.write_text(_terrace(windows // 10))
        theirs, ours = side_by_side(
            plain_command(model, folder, _PERIOD), our_command("run", model, folder / "run", "--period", _PERIOD)
        )
        seconds, megabytes = ours.seconds - theirs.seconds, ours.megabytes - theirs.megabytes
        row(windows, theirs.seconds, seconds, 1e3 * seconds / windows, megabytes, megabytes / windows)
