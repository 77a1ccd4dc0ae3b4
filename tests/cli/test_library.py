"""The library explains itself: docstrings, examples that run, and hints that resolve."""

import dataclasses
import doctest
import inspect
import re
import shutil
import typing

import pytest

import glazing_core
from validation.public_data import EXAMPLES

PUBLIC = {name: getattr(glazing_core, name) for name in glazing_core.__all__}
FUNCTIONS = [name for name, x in PUBLIC.items() if inspect.isfunction(x)]
RESULTS = [name for name, x in PUBLIC.items() if dataclasses.is_dataclass(x)]


def documented(name, section):
    text = inspect.getdoc(PUBLIC[name]).partition(f"{section}\n{'-' * len(section)}\n")[2].split("\n\n")[0]
    return {x for names in re.findall(r"^(\w[\w, ]*) :", text, re.M) for x in names.split(", ")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_each_parameter_and_its_hints_resolve(name):
    hints = typing.get_type_hints(PUBLIC[name])
    parameters = set(inspect.signature(PUBLIC[name]).parameters)
    assert set(hints) == parameters | {"return"}
    if "inputs" in parameters:
        parameters = parameters - {"inputs"} | set(typing.get_type_hints(typing.get_args(hints["inputs"])[0]))
    assert documented(name, "Parameters") == parameters


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_documents_each_field_and_its_hints_resolve(name):
    fields = {x for x in typing.get_type_hints(PUBLIC[name]) if not x.startswith("_")}
    listed = documented(name, "Attributes")
    assert fields <= listed
    assert all(hasattr(PUBLIC[name], x) for x in listed - fields)


@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=[pytest.mark.slow] if x == "demo" else []) for x in [*FUNCTIONS, "InputError"]]
)
def test_the_example_in_a_docstring_runs(name, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {"glazing_core": glazing_core}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)


def test_the_manual_lists_every_public_name():
    manual = (EXAMPLES.parent / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in PUBLIC if f"`{name}" not in manual] == []
