"""Runs each page's Python blocks in order. A block marked "printed" is a part of what the last one prints.

The pages are today's, and those of release 1.2 with the upgrade steps of Samples/upgrades.json.
"""

import json
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests/RGtd.Tests/Samples"
RELEASE = SAMPLES / "release-1.2/manual"
BLOCK = re.compile(r"^```(python|printed|cs)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def with_python(pages):
    return [page for page in pages if "```python\n" in page.read_text()]


PAGES = with_python([ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))])
RELEASED_PAGES = with_python(sorted(RELEASE.glob("*.md")))

pytestmark = pytest.mark.filterwarnings("ignore::rgtd.RgtdWarning")


def run(blocks, samples, capsys):
    shutil.copytree(samples, "samples")
    names = {}
    printed = ""
    for language, text in blocks:
        if language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        elif language == "printed":
            assert text.strip() in printed
        elif file := re.match(r"// (\w+\.cs)\n", text):
            Path(file[1]).write_text(text)
    assert "rgtd" in names


def upgraded(page):
    text = page.read_text()
    for upgrades in json.loads((SAMPLES / "upgrades.json").read_text()).values():
        for old, new in upgrades.get(f"1.2/{page.name}", {}).get("replace", {}).items():
            assert old in text
            text = text.replace(old, new)
    return text


def has_todays_samples(text):
    names = [path.relative_to(RELEASE) for path in RELEASE.glob("samples/**/*.*")]
    named = [name for name in names if name.as_posix() in text]
    return all((ROOT / name).exists() and (ROOT / name).read_bytes() == (RELEASE / name).read_bytes() for name in named)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_print_what_the_page_says(page, samples, capsys):
    run(BLOCK.findall(page.read_text()), samples, capsys)


@pytest.mark.parametrize("page", RELEASED_PAGES, ids=lambda page: page.name)
def test_a_released_example_runs_here_unless_todays_manual_runs_it(page, capsys):
    text = upgraded(page)
    blocks = BLOCK.findall(text)
    is_run_today = has_todays_samples(text) and any(BLOCK.findall(each.read_text()) == blocks for each in PAGES)
    if not is_run_today:
        run(blocks, RELEASE / "samples", capsys)
