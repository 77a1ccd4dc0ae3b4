"""What a run says about its split windows."""

from ..coupling.survey import Survey
from ..wording import by_reason, some_of


def split_notes(survey: Survey, pane_model: str) -> list[str]:
    done = [opening.name for opening in survey.splits.already_split]
    fresh = by_reason(
        (x.opening.name, x.off_fmu) for x in survey.findings if x.method == "split" and x.opening.name not in done
    )
    how = "EnergyPlus's own half split stands" if pane_model == "uniform" else "Split panes stand"
    notes = [f"{how} in place of the FMU for {some_of(names)}: {reason}." for reason, names in fresh.items()]
    if pane_model != "uniform":
        notes += [
            f"Split panes carry {100 * family.share:.1f} % of the correction of '{family.constructions[0].name}': "
            f"{family.reason}."
            for family in survey.splits.families
            if family.is_served and family.reason and not family.was_split
        ]
    if done:
        notes.append(
            f"The panes of {some_of(done)} are already split, as by `glazing export`. They have the exact model in "
            "every run, and it is not applied again. Compare the model from before the export to see its effect."
        )
    if pane_model == "transient" and (fresh or done):
        names = [*(name for names in fresh.values() for name in names), *done]
        notes.append(f"Split windows store no heat, so these have the exact model without the lag: {some_of(names)}.")
    return notes
