"""These tests run against the installed wheel."""

import tempfile
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def scratch(tmp_path, tmp_path_factory, monkeypatch):
    """Each test works in a folder of its own, and must leave nothing in the temporary folder that it returns."""
    temporary = tmp_path_factory.mktemp("temporary")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setenv("RGTD_CACHE", str(tmp_path_factory.getbasetemp() / "rules"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield temporary
    assert list(temporary.glob("rgtd-*")) == []


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parents[2] / "samples"
