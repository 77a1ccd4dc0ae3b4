"""The manual's links lead somewhere, and it lists the code of every note and reason."""

import re

from benchmarks.__main__ import BENCHMARKS
from validation.public_data import EXAMPLES

ROOT = EXAMPLES.parent


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for file, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / (file or page.name)
            if not target.is_file() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []


def test_the_page_on_notes_has_the_codes_of_the_source_and_no_others():
    source = "".join(x.read_text(encoding="utf-8") for x in (ROOT / "glazing_core").rglob("*.py"))
    tables = (ROOT / "docs" / "notes.md").read_text(encoding="utf-8").partition("## Notes\n")[2]
    listed = set(re.findall(r"`([a-z_]+)`", tables)) - {"rate", "facade", "reason", "reason_code"}
    made = set(re.findall(r'\b(?:Note|NotCoupled|Limit)\(\s*"(\w+)"', source))
    assert len(made) > 50
    assert (made - listed, {code for code in listed if f'"{code}"' not in source}) == (set(), set())


def test_every_benchmark_that_a_page_names_exists():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    named = set(re.findall(r"python -m benchmarks ([a-z-]+)", pages))
    assert set() < named <= set(BENCHMARKS)
