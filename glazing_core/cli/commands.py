"""Each command is a few lines over the public function of the same name."""

from copy import copy
from inspect import signature
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

import glazing_core

from .. import api
from ..errors import InputError
from . import text

_PAIRS = "glazing pairs"


def _pairs(given: dict[str, Any], order: list[str | None]) -> list[tuple[str, str | None]]:
    """Each --glazing with its --only: in their order if there are as many of both, and else the one after it."""
    glazings, patterns = (list(given.get(name, ())) for name in ("glazing", "only"))
    if len(set(glazings)) < 2 and len(glazings) != len(patterns):
        return []
    if len(glazings) != len(patterns):
        flags = "".join(name[0] for name in order if name in ("glazing", "only"))
        if flags.startswith("o") or "oo" in flags:
            raise InputError("each --only must come after its own --glazing. Give the glazing again for a second one.")
        patterns = [patterns.pop(0) if following else None for following in flags.split("g")[1:]]
    return list(dict.fromkeys(zip(glazings, patterns, strict=True)))


class _Command(TyperCommand):
    def get_short_help_str(self, limit: int = 45) -> str:
        """The whole first paragraph. The list of commands wraps it."""
        return (self.help or "").partition("\n\n")[0]

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuses an option that is given twice with different values. The parser would keep only the last one."""
        collecting = TyperCommand(self.name, params=[copy(x) for x in self.params])
        options = [x for x in collecting.params if x.param_type_name == "option"]
        for option in options:
            option.multiple = True
        given, _, order = collecting.make_parser(ctx).parse_args(list(args))
        if any(x.name == "only" for x in options):
            ctx.meta[_PAIRS] = _pairs(given, [x.name for x in order])
            options = [x for x in options if x.name not in ("glazing", "only") or len(ctx.meta[_PAIRS]) < 2]
        for option in options:
            if len(values := list(dict.fromkeys(given.get(option.name or "", ())))) > 1:
                raise InputError(
                    f"{option.opts[0]} is given more than once ({', '.join(values)}), but it takes only one value. "
                    "Keep one of them, or run the command once for each."
                )
        return super().parse_args(ctx, args)


app = typer.Typer(
    help="Solve the heat balance of window glass exactly, alone or inside EnergyPlus. Start with `glazing demo`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # plain help starts in a third of the time
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _option(value: str, meaning: str, *flags: str) -> Any:
    return typer.Option(*flags, metavar=value, help=meaning)


_PANE_MODELS = "exact|uniform|transient"
_ABOUT_MODELS = "The transient model adds the heat that the glass stores. 'uniform' is the built-in model."
_ABOUT_SIMPLE = "'match' replaces simple glazing with real panes. It is the default if no other window has panes."
_ABOUT_METHODS = "Split panes run in any EnergyPlus. The plugin runs the co-simulation in 24.2 or later."
_ABOUT_TILT = "The slope of the glazing: 0 for a flat skylight, and 90 for a wall."

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An IDF or epJSON file. It is not changed.")]
GlazingFile = Annotated[str, typer.Argument(metavar="GLAZING", help="A glazing, Optics, IGSDB or IDF file.")]
Weather = Annotated[str, _option("WEATHER", "An EPW file, or a bundled city such as phoenix.", "--weather", "-w")]
Directory = Annotated[Path, _option("DIR", "The folder for the results.", "--directory", "-d")]
Output = Annotated[Path, _option("FILE", "The file to write.", "--output", "-o")]
Panes = Annotated[Path | None, _option("FILE", "A panes file. It tells, for example, which face of a pane is coated.")]
Glazing = Annotated[
    str | None, _option("FILE", "First put this glazing in the windows. Repeat it, each with an --only.")
]
Only = Annotated[
    str | None, _option("PATTERN", "Limit --glazing to a window's or construction's name, or facing:south.")
]
PaneModel = Annotated[str, _option(_PANE_MODELS, _ABOUT_MODELS)]
SimpleGlazing = Annotated[str | None, _option("match|keep", _ABOUT_SIMPLE)]
Period = Annotated[str | None, _option("MM-DD/MM-DD", "Simulate these days in place of the model's run periods.")]
Master = Annotated[str | None, _option("fmpy|pyfmi|direct", "The library that steps the FMU. The default is fmpy.")]
EnergyPlus = Annotated[Path | None, _option("DIR", "The folder of your own EnergyPlus installation.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"glazing-core {glazing_core.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _call(context: typer.Context) -> Any:
    """Calls the command's public function, whose parameters have the same names, and prints the result."""
    function, arguments = getattr(api, str(context.command.name)), dict(context.params)
    as_json = arguments.pop("as_json")
    if len(pairs := context.meta.get(_PAIRS, ())) > 1:
        arguments |= {"glazing": pairs, "only": None}
    if "progress" in signature(function).parameters:
        with text.progress_bars() as progress:
            result = function(**arguments, progress=progress)
    else:
        result = function(**arguments)
    text.show(result, as_json=as_json)
    return result


@app.command(cls=_Command)
def demo(context: typer.Context, directory: Directory = Path("glazing-demo"), as_json: Json = False) -> None:
    """Run `compare` on a bundled office, for a year in Phoenix."""
    _call(context)


@app.command("run", cls=_Command, help="Simulate with the exact model only, and keep EnergyPlus's usual output files.")
@app.command("compare", cls=_Command, help="Simulate with the built-in model and the exact model, and write a report.")
def simulate(
    context: typer.Context,
    model: Model,
    weather: Weather,
    directory: Directory,
    pane_model: PaneModel = "exact",
    glazing: Glazing = None,
    only: Only = None,
    panes: Panes = None,
    period: Period = None,
    master: Master = None,
    energyplus: EnergyPlus = None,
    simple_glazing: SimpleGlazing = None,
    fluxes: Annotated[bool, typer.Option("--fluxes", help="Also write each window's hourly heat fluxes.")] = False,
    as_json: Json = False,
) -> None:
    _call(context)


@app.command(cls=_Command)
def inspect(
    context: typer.Context,
    model: Model,
    panes: Panes = None,
    energyplus: EnergyPlus = None,
    simple_glazing: SimpleGlazing = None,
    as_json: Json = False,
) -> None:
    """Check whether a model can run, and estimate how much the exact model would change. Nothing is simulated."""
    _call(context)


@app.command(cls=_Command)
def export(
    context: typer.Context,
    model: Model,
    output: Output,
    panes: Panes = None,
    glazing: Glazing = None,
    only: Only = None,
    simple_glazing: SimpleGlazing = None,
    method: Annotated[str, _option("split|plugin", _ABOUT_METHODS)] = "split",
    pane_model: Annotated[str, _option("exact|transient", "Stored heat needs --method plugin.")] = "exact",
    as_json: Json = False,
) -> None:
    """Write a copy of a model that gives the exact model's results in your own EnergyPlus."""
    _call(context)


@app.command(cls=_Command)
def rate(
    context: typer.Context,
    glazing: GlazingFile,
    standard: Annotated[str, _option("nfrc|iso9050|en410", "The rating standard.")] = "nfrc",
    angle: Annotated[float, _option("DEG", "The sun's angle of incidence: 0 is head-on.")] = 0.0,
    tilt: Annotated[float, _option("DEG", _ABOUT_TILT)] = 90.0,
    plot: Annotated[Path | None, _option("FILE", "Draw spectra and profiles in a PNG, SVG, PDF or HTML file.")] = None,
    as_json: Json = False,
) -> None:
    """Calculate the centre-of-glass U, transmittance and g (SHGC) of a glazing."""
    _call(context)


@app.command(cls=_Command)
def facade(
    context: typer.Context,
    glazing: GlazingFile,
    weather: Weather,
    azimuth: Annotated[float, _option("DEG", "The direction that it faces, clockwise from north: south is 180.")],
    directory: Annotated[Path | None, _option("DIR", "The folder for the report.", "--directory", "-d")] = None,
    tilt: Annotated[float, _option("DEG", _ABOUT_TILT)] = 90.0,
    pane_model: PaneModel = "transient",
    room_c: Annotated[float, _option("C", "The temperature of the room.")] = 22.0,
    frame: Annotated[str, _option("insulated|metal|masonry", "What holds the edge of the glass.")] = "insulated",
    edge_cover_mm: Annotated[float, _option("MM", "How much of the glass the frame covers.")] = 15.0,
    allowed_k: Annotated[float | None, _option("K", "Count the hours with a larger difference in a pane.")] = None,
    period: Annotated[str | None, _option("MM-DD/MM-DD", "Take only these days of the weather.")] = None,
    ground_reflectance: Annotated[float, _option("SHARE", "Of the sunlight. Fresh snow has about 0.8.")] = 0.2,
    shade_above_w_m2: Annotated[float | None, _option("W", "Draw the shade only in more sun than this.")] = None,
    above_c: Annotated[float, _option("C", "Count the hours with a warmer interlayer or cavity.")] = 50.0,
    window_width_m: Annotated[float, _option("M", "The width of the window, for the seat.")] = 3.0,
    window_height_m: Annotated[float, _option("M", "The height of the window, for the seat.")] = 2.0,
    seat_distance_m: Annotated[float | None, _option("M", "The default is 1 m, or 2 m under a skylight.")] = None,
    as_json: Json = False,
) -> None:
    """Calculate how hot a glazing gets in a year of weather, its thermal stress, and the comfort beside it."""
    _call(context)


@app.command(cls=_Command)
def fmu(
    context: typer.Context,
    source: Annotated[Path, typer.Argument(metavar="GLAZING|MODEL", help="A glazing file, or an IDF or epJSON file.")],
    output: Output,
    pane_model: PaneModel = "exact",
    panes: Panes = None,
    tilt: Annotated[float | None, _option("DEG", f"{_ABOUT_TILT} The default is 90.")] = None,
    simple_glazing: SimpleGlazing = None,
    native: Annotated[bool, typer.Option("--native", help="Build an FMU that needs no Python.")] = False,
    as_json: Json = False,
) -> None:
    """Build an FMI 2.0 FMU of one glazing, or of the windows of a model."""
    _call(context)


@app.command(cls=_Command)
def sweep(
    context: typer.Context,
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The study file, which lists the cases.")],
    directory: Directory,
    pane_model: Annotated[str | None, _option(_PANE_MODELS, f"{_ABOUT_MODELS} The default is the study's.")] = None,
    scheduler: Annotated[str | None, _option("ADDRESS", "Run the cases on the Dask cluster at this address.")] = None,
    workers: Annotated[int | None, _option("N", "How many cases run at once. The default is one per core.")] = None,
    as_json: Json = False,
) -> None:
    """Compare the schemes of a study file, for each of its models and weather files, and name the best."""
    if _call(context).failed:
        raise typer.Exit(1)
