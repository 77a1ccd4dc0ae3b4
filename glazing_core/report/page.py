"""One offline HTML file from a template and its charts."""

import re
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ..resources import package_folder
from ..wording import counted
from .figures import energy_unit, fixed, is_blank, power_unit, signed

MARKER = "Made by glazing-core"


def _spaced(name: str) -> str:
    """InteriorLights as Interior lights."""
    return re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", name).capitalize()


def _plotly_script() -> Markup:
    """Read from the package's files: importing it would cost more than the report."""
    folder = package_folder("plotly")
    assert folder is not None
    return Markup((folder / "package_data" / "plotly.min.js").read_text(encoding="utf-8"))


def write_page(template: str, path: Path, **values: Any) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        extensions=["jinja2.ext.do"],
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters |= {"signed": signed, "fixed": fixed, "spaced": _spaced, "counted": counted}
    environment.filters |= {"energy_unit": energy_unit, "power_unit": power_unit}
    environment.tests["blank"] = is_blank
    page = environment.get_template(template).render(plotly=_plotly_script(), marker=MARKER, **values)
    path.write_text(page, encoding="utf-8")
