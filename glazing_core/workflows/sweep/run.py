"""Running every case of a study, and writing the results. A second call reuses the cases that are done."""

import csv
import io
import json
import zipfile
from pathlib import Path
from typing import Any

from ...errors import GlazingError, InputError, SimulationError
from ...formats.arguments import Progress
from ...report.study import write_study_page
from ...results.loads import change_percent
from ...results.scheme_figures import SCHEME_FILE
from ...results.sweep import Row, Sweep
from ...results.tables import FLUXES_FILE
from ...storage.output_folder import OutputFolder
from ...storage.paths import at_any_length
from ..compare import COMPARE_FILES
from .cases import Case, Outcome, read_study
from .cluster import run_cases

_FINGERPRINT = "inputs.sha256"
_LOADS = (("heating", "kwh"), ("cooling", "kwh"), ("peak_heating", "w"), ("peak_cooling", "w"))
# Each column that is copied from summary.json, with its run and key there.
_COPIED = {f"{x}_{run}_{unit}": (run, f"{x}_{unit}") for x, unit in _LOADS for run in ("builtin", "cosim")}
_COLUMNS = ("status", "error", *_COPIED, "heating_change_percent", "cooling_change_percent", "closure_rms_k", "folder")


def _read(case: Case, directory: Path, name: str) -> Any:
    return json.loads(at_any_length(directory / case.folder / name).read_bytes())


def _period(case: Case, directory: Path, errors: dict[str, str]) -> str | None:
    """As `--period` takes it: the first and the last day that were run."""
    if case.folder in errors:
        return case.options.period
    return "/".join(time[5:10] for time in _read(case, directory, SCHEME_FILE)["period"])


def _for_page(sweep: Sweep, cases: list[Case]) -> list[Row]:
    """Each row, with all else that its case has to show."""
    rows = []
    for row, case in zip(sweep.cases, cases, strict=True):
        rows.append(row | {"is_as_built": not case.scheme.files})
        if row["status"] == "ok":
            summary = _read(case, sweep.directory, "summary.json")
            rows[-1] |= _read(case, sweep.directory, SCHEME_FILE)
            rows[-1] |= {"place": summary["weather"], "hours": summary["hours"], "notes": summary["notes"]}
    return rows


def _standard(cases: list[Case]) -> str:
    """One for the whole page: that of the first data sheet, or else NFRC."""
    pairs = (pair for case in cases if not isinstance(case.scheme.pairs, InputError) for pair in case.scheme.pairs)
    return next((glazing.fit.sheet.standard for glazing, _ in pairs if glazing.fit), "nfrc")


def _row(case: Case, directory: Path, error: str | None) -> Row:
    row: Row = {"model": case.model, "weather": case.weather, "glazing": case.scheme.files}
    row |= {"pane_model": case.options.pane_model} | dict.fromkeys(_COLUMNS)
    if error is not None:
        return row | {"status": "failed", "error": " ".join(error.split())}
    summary = _read(case, directory, "summary.json")
    row |= {column: summary[run][key] for column, (run, key) in _COPIED.items()}
    for load in ("heating", "cooling"):
        row[f"{load}_change_percent"] = change_percent(row[f"{load}_builtin_kwh"], row[f"{load}_cosim_kwh"])
    for fuel in summary["cosim"]["energy_kwh"]:
        row |= {f"energy_{run}_kwh:{fuel}": summary[run]["energy_kwh"].get(fuel) for run in ("builtin", "cosim")}
    closures = [x["closure_rms_k"] for x in summary["windows"] if x["closure_rms_k"] is not None]
    return row | {"status": "ok", "closure_rms_k": max(closures, default=None), "folder": case.folder}


def _is_done(case: Case, directory: Path) -> bool:
    try:
        folder = OutputFolder(directory / case.folder).root
        _row(case, directory, None)
        _read(case, directory, SCHEME_FILE)
        is_whole = all((folder / name).is_file() for name in ("hourly.csv", "windows.csv", "zones.csv", "report.html"))
        return is_whole and (folder / _FINGERPRINT).read_text(encoding="ascii") == case.fingerprint()
    except (OSError, ValueError, KeyError):
        return False


def _store(case: Case, outcome: Outcome, directory: Path) -> str | None:
    """Put a case's files into its folder. Returns why the case has failed, if it has; the others go on."""
    if outcome.archive is None:
        return outcome.error
    try:
        with OutputFolder(directory / case.folder).staging() as work:
            with zipfile.ZipFile(io.BytesIO(outcome.archive)) as archive:
                archive.extractall(work)
            if outcome.error is not None:
                raise SimulationError(outcome.error)
            (work / _FINGERPRINT).write_text(case.fingerprint(), encoding="ascii")
    except (GlazingError, OSError) as error:
        return str(error)
    return None


def _cell(value: Any) -> Any:
    """A spreadsheet must not take a user's text for a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


def _write_results(sweep: Sweep, path: Path) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        rows = (map(_cell, row.values()) for row in sweep.cases)
        csv.writer(file, lineterminator="\n").writerows([sweep.cases[0], *rows])


def run_sweep(
    study: Path,
    directory: Path,
    pane_model: str | None,
    scheduler: str | None,
    workers: int | None,
    progress: Progress | None,
) -> Sweep:
    if workers is not None and (workers < 1 or scheduler):
        raise InputError("--workers must be 1 or more. Leave it out if you give --scheduler.")
    cases = read_study(study, pane_model)
    errors = {case.folder: str(case.error) for case in cases if case.error}
    output = OutputFolder(directory)
    pending = [case for case in cases if not case.error and not _is_done(case, directory)]
    reused = len(cases) - len(errors) - len(pending)
    output.claim(["results.csv", "report.html"], [study])
    for case in pending:
        fluxes = [FLUXES_FILE] if case.options.fluxes else []
        OutputFolder(directory / case.folder).claim([*COMPARE_FILES, *fluxes, SCHEME_FILE, _FINGERPRINT])
    if progress:
        progress("cases", 100 * (len(cases) - len(pending)) // len(cases))
    for count, (case, outcome) in enumerate(run_cases(pending, scheduler, workers) if pending else (), start=1):
        if (error := _store(case, outcome, directory)) is not None:
            errors[case.folder] = error
        if progress:
            progress("cases", 100 * (len(cases) - len(pending) + count) // len(cases))
    rows = [_row(case, directory, errors.get(case.folder)) for case in cases]
    blank = dict.fromkeys(key for row in rows for key in row)  # each model has its own fuels
    more = ({"scheme": case.scheme.name, "period": _period(case, directory, errors)} for case in cases)
    sweep = Sweep(directory, tuple(blank | row | last for row, last in zip(rows, more, strict=True)), reused)
    with output.staging() as work:
        _write_results(sweep, work / "results.csv")
        write_study_page(_for_page(sweep, cases), _standard(cases), work)
    return sweep
