"""Runs each page's Python blocks in order. A block marked "printed" is a part of what the last one prints."""

import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```python\n" in page.read_text()]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.mark.filterwarnings("ignore::rgtd.RgtdWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_print_what_the_page_says(page, samples, capsys):
    shutil.copytree(samples, "samples")
    names = {}
    printed = ""
    for language, text in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        elif language == "printed":
            assert text.strip() in printed
        elif language == "cs" and (file := re.match(r"// (\w+\.cs)\n", text)):
            Path(file[1]).write_text(text)
    assert "rgtd" in names
