"""Each command is a few lines over the public function of the same name."""

from copy import copy
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from .. import api
from ..errors import InputError
from . import text


class _Command(TyperCommand):
    """Refuses an option that is given twice with different values. The parser would keep only the last one."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        collecting = TyperCommand(self.name, params=[copy(x) for x in self.params])
        options = [x for x in collecting.params if x.param_type_name == "option"]
        for option in options:
            option.multiple = True
        given = collecting.make_parser(ctx).parse_args(list(args))[0]
        for option in options:
            if len(values := list(dict.fromkeys(given.get(option.name or "", ())))) > 1:
                raise InputError(
                    f"{option.opts[0]} is given more than once ({', '.join(values)}), but it takes only one value. "
                    "Keep one of them, or run the command once for each."
                )
        return super().parse_args(ctx, args)


app = typer.Typer(
    help="The exact heat balance of window panes, co-simulated with EnergyPlus.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # plain help starts in a third of the time
    context_settings={"help_option_names": ["-h", "--help"]},
)

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An IDF or epJSON file.")]
Directory = Annotated[Path, typer.Option("--directory", "-d", metavar="DIR", help="Where the results go.")]
Panes = Annotated[Path | None, typer.Option(metavar="FILE", help="What the model cannot say about its panes.")]
Only = Annotated[str | None, typer.Option(metavar="PATTERN", help="Limit --glazing by window or construction name.")]
PaneModel = Annotated[str, typer.Option(metavar="exact|uniform|transient", help="uniform is the half split.")]
SimpleGlazing = Annotated[
    str | None,
    typer.Option(metavar="match|keep", help="Give simple glazing real panes. Default: if no other window has any."),
]
EnergyPlus = Annotated[Path | None, typer.Option(metavar="DIR", help="Your own EnergyPlus installation.")]
Json = Annotated[bool, typer.Option("--json", help="Print only JSON.")]


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"glazing-core {version('glazing-core')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command(cls=_Command)
def demo(directory: Directory = Path("glazing-demo"), as_json: Json = False) -> None:
    """Compare on a bundled office, for a year."""
    with text.progress_bars() as progress:
        result = api.demo(directory, progress=progress)
    text.show(result, as_json=as_json)


@app.command("run", cls=_Command, help="The co-simulation alone, with EnergyPlus's usual outputs.")
@app.command("compare", cls=_Command, help="The built-in run and the co-simulation side by side, and a report.")
def simulate(
    context: typer.Context,
    model: Model,
    weather: Annotated[
        str, typer.Option("--weather", "-w", metavar="WEATHER", help="An EPW file, or a bundled city such as phoenix.")
    ],
    directory: Directory,
    pane_model: PaneModel = "exact",
    glazing: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Put this glazing in every exterior window, in both runs.")
    ] = None,
    only: Only = None,
    panes: Panes = None,
    period: Annotated[str | None, typer.Option(metavar="MM-DD/MM-DD", help="Replace the model's run periods.")] = None,
    master: Annotated[
        str | None, typer.Option(metavar="fmpy|pyfmi|direct", help="What steps the FMU. Default: fmpy.")
    ] = None,
    energyplus: EnergyPlus = None,
    simple_glazing: SimpleGlazing = None,
    fluxes: Annotated[bool, typer.Option("--fluxes", help="Also write each window's hourly heat fluxes.")] = False,
    as_json: Json = False,
) -> None:
    with text.progress_bars() as progress:
        result = (api.compare if context.info_name == "compare" else api.run)(
            model, weather, directory, pane_model=pane_model, glazing=glazing, only=only, panes=panes,
            period=period, master=master, energyplus=energyplus, simple_glazing=simple_glazing, fluxes=fluxes,
            progress=progress,
        )  # fmt: skip
    text.show(result, as_json=as_json)


@app.command(cls=_Command)
def inspect(
    model: Model,
    panes: Panes = None,
    energyplus: EnergyPlus = None,
    simple_glazing: SimpleGlazing = None,
    as_json: Json = False,
) -> None:
    """Whether the model can run, and each window construction with its alpha and beta."""
    found = api.inspect(model, panes=panes, energyplus=energyplus, simple_glazing=simple_glazing)
    text.show(found, as_json=as_json)


@app.command(cls=_Command)
def export(
    model: Model,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The model to write.")],
    panes: Panes = None,
    glazing: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Put this glazing in every exterior window first.")
    ] = None,
    only: Only = None,
    simple_glazing: SimpleGlazing = None,
    as_json: Json = False,
) -> None:
    """Your own model with the exact model built in, for any EnergyPlus."""
    done = api.export(model, output, panes=panes, glazing=glazing, only=only, simple_glazing=simple_glazing)
    text.show(done, as_json=as_json)


@app.command(cls=_Command)
def rate(
    glazing: Annotated[Path, typer.Argument(metavar="GLAZING", help="A glazing TOML, or an Optics or IGSDB file.")],
    standard: Annotated[str, typer.Option(metavar="nfrc|iso9050|en410", help="The rating standard.")] = "nfrc",
    angle: Annotated[float, typer.Option(metavar="DEG", help="The angle of incidence.")] = 0.0,
    tilt: Annotated[float, typer.Option(metavar="DEG", help="90 is a wall, and 0 a flat skylight.")] = 90.0,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw spectra and profiles: PNG, SVG, PDF or HTML.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Centre-of-glass U, transmittance and g."""
    text.show(api.rate(glazing, standard=standard, angle=angle, tilt=tilt, plot=plot), as_json=as_json)


@app.command(cls=_Command)
def fmu(
    source: Annotated[Path, typer.Argument(metavar="GLAZING|MODEL", help="A model gives one FMU of all its windows.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.fmu", help="The file to write.")],
    pane_model: PaneModel = "exact",
    panes: Panes = None,
    tilt: Annotated[float | None, typer.Option(metavar="DEG", help="A glazing's tilt. Default: 90, a wall.")] = None,
    simple_glazing: SimpleGlazing = None,
    as_json: Json = False,
) -> None:
    """Build an FMI 2.0 co-simulation FMU."""
    built = api.fmu(source, output, pane_model=pane_model, panes=panes, tilt=tilt, simple_glazing=simple_glazing)
    text.show(built, as_json=as_json)


@app.command(cls=_Command)
def sweep(
    study: Annotated[Path, typer.Argument(metavar="STUDY.toml", help="The models, weathers and glazings.")],
    directory: Directory,
    pane_model: Annotated[
        str | None, typer.Option(metavar="exact|uniform|transient", help="Default: the study's, or exact.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Join this Dask cluster.")] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Cases at a time on this machine. Default: its cores.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Compare for every model, weather and glazing of a study."""
    with text.progress_bars() as progress:
        result = api.sweep(
            study, directory, pane_model=pane_model, scheduler=scheduler, workers=workers, progress=progress
        )
    text.show(result, as_json=as_json)
    if result.failed:
        raise typer.Exit(1)
