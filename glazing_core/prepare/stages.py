"""The stages that every command takes a model through: read, fit to the engine, glaze, survey."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Generic, Protocol, TypeVar

from ..coupling.plugin_objects import without_plugin
from ..engine.installation import Engine, find_engine
from ..engine.preprocessors import GroundInputs, expand, require_ground_program
from ..errors import InputError, SimulationError, choose, error_at
from ..formats.arguments import ModelSource
from ..formats.panes_file import PaneAdvice, read_panes
from ..glazing.panes import Pane
from ..idf.document import version_text
from ..idf.geometry import Opening
from ..idf.side_files import side_files
from ..idf.upgrade import OLDEST
from ..idf.validation import envelope_faults, likely_faults
from ..notes import Note, grouped
from ..reglazing.reglaze import reglaze
from ..reglazing.simple_glazing import MatchedGlazing, SimpleGlazing, match_note
from ..windows.layer_outputs import following_layers
from ..windows.model_windows import ModelWindows
from .engine_fit import in_version, outside_programs, pointing_to_export
from .obstacles import Obstacles
from .options import Options, load_model

_KEPT = (
    "Windows that have no real panes are kept as they are. To give them real panes and the exact model, use "
    "--simple-glazing match."
)
_REPLACED = (
    "Windows that have no real panes get a real build-up with the same U and SHGC. Their frames and shades are kept. "
    "Results will differ from those of your own model for that reason, often by more than the exact model changes them."
)
_CHOICES = ("match", "keep")
_ADVICE = {
    "simple_glazing": "Give them a real build-up with --simple-glazing match, or with --glazing FILE.",
    "stand_in_pane": "Give them a real build-up with --simple-glazing match, or with --glazing FILE.",
    "no_panes": "Give them a real build-up with --glazing FILE.",
    "too_many_panes": "Give them a build-up with fewer panes with --glazing FILE.",
}


class WindowMethods(Protocol):
    """Which windows get the exact model, and why the others do not."""

    @property
    def served(self) -> Sequence[object]: ...

    @property
    def reasons(self) -> Mapping[Opening, Note]: ...


Found = TypeVar("Found", bound=WindowMethods)


class Preparation(Generic[Found]):
    """Making one reads the model. The other stages are its methods, in their order; each fills in more of it.

    `model` is edited as they go. The user's file is not.
    """

    windows: ModelWindows
    found: Found

    def __init__(self, source: ModelSource, options: Options, examine: Callable[[ModelWindows], Found]) -> None:
        self.options, self._examine = options, examine
        self.model, self.notes = without_plugin(load_model(source))
        self.own_version = version_text(self.model.version) if self.model.version else None
        self.engine: Engine | None = None
        self.upgraded_from: str | None = None
        self.ground_inputs: GroundInputs = {}
        self.matches: dict[MatchedGlazing, set[str]] = {}  # with the names of their windows
        self.known: dict[str, Pane] = {}  # the structure of each material that was added, by its key
        self._is_fitted = False
        self._advice: list[PaneAdvice] = []

    def fit_to_engine(self, obstacles: Obstacles) -> None:
        """Brings the model to the engine's version and expands its templates, as far as that succeeds."""
        if (encoding := self.model.spelling.encoding) not in ("utf-8", "cp1252"):
            text = (
                f"The model is not UTF-8, so its names are read as {encoding}. That is a guess, but it cannot change "
                "a result. Save the model as UTF-8 if they look wrong."
            )
            self.notes.append(Note("encoding_guessed", "", text))
        with obstacles.noting():
            self.engine = engine = find_engine(self.model.version, self.options.installation)
            self.model, notes = in_version(self.model, engine.version)
            self.notes += notes
            self.upgraded_from = self.own_version if any(note.code == "upgraded" for note in notes) else None
            try:
                with pointing_to_export():
                    self.model, self.ground_inputs = expand(self.model, engine)
            except SimulationError as error:
                raise error_at(error, self.model.path) from None
            self._is_fitted = True
            obstacles.found += envelope_faults(self.model)
        for program in self.ground_inputs:
            with obstacles.noting(), pointing_to_export():
                require_ground_program(self.model, engine, program)
        obstacles.found += outside_programs(self.model)
        with obstacles.noting():
            side_files(self.model)

    def glaze(self) -> None:
        """Applies --glazing and reads --panes."""
        options = self.options
        if pairs := options.glazing_pairs():
            with following_layers(self.model, self.notes):
                self.known, notes = reglaze(self.model, pairs)
                self.notes += notes
        if options.panes is not None:
            self._advice = read_panes(Path(options.panes))

    def survey(self) -> Found:
        """Finds out how each window can get the exact model."""
        self.windows = ModelWindows(self.model, self._advice, self.known)
        self.found = self._examine(self.windows)
        return self.found

    def match_simple_glazing(self) -> None:
        """Gives it real panes and surveys again: if asked to, or else if no window would get the exact model."""
        asked, simple = self.options.simple_glazing, SimpleGlazing(self.windows)
        is_wanted = not self.found.served if asked is None else choose("--simple-glazing", asked, _CHOICES) == "match"
        if simple and is_wanted:
            self.matches = simple.matches()
            self.notes += [Note("simple_glazing_replaced", "", _REPLACED) for _ in self.matches]
            self.notes += [*map(match_note, self.matches), *simple.notes()]
            with following_layers(self.model, self.notes):
                self.known |= simple.replace()
            self.survey()
        elif simple and asked is None:
            self.notes.append(Note("simple_glazing_kept", "", _KEPT))

    def find_windows(self) -> Found:
        """Glaze, survey and match, for a command that needs at least one window with the exact model."""
        self.glaze()
        self.survey()
        self.match_simple_glazing()
        self.require_served()
        return self.found

    def require_served(self) -> None:
        reasons = [reason.about(opening.name) for opening, reason in self.found.reasons.items()]
        if self.found.served:
            return
        if not reasons:
            raise InputError(f"{self.model.path}: the model has no windows.")
        advice = [text for code, text in _ADVICE.items() if any(reason.code == code for reason in reasons)]
        lines = [f"  {note}" for note in grouped([*reasons, *map(match_note, self.matches)])] + advice[:1]
        raise InputError(
            "\n".join([f"{self.model.path}: no window can use the exact model, of {len(reasons)}:", *lines])
        )

    @property
    def is_readable(self) -> bool:
        """Whether the model's fields are where today's objects have them."""
        return self._is_fitted or (self.model.version or OLDEST) > OLDEST

    def likely_faults(self) -> list[InputError]:
        """Only for a model of the engine's version, since no other is read by its own schema."""
        try:
            return likely_faults(self.model) if self._is_fitted else []
        except InputError as error:
            return [error]
