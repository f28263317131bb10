"""A Python that cannot work is refused at once, and the scripts look for one that can."""

import os
import runpy
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[1]


def refusal(monkeypatch, minor, system):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, minor, 0))
        patch.setattr(sysconfig, "get_platform", lambda: system)
        patch.setattr(sysconfig, "get_config_var", lambda name: None)
        try:
            runpy.run_path(str(ROOT / "scripts" / "check_python.py"), run_name="__main__")
        except SystemExit as ending:
            return ending.code
    return ""


@pytest.mark.parametrize("minor", range(10, 17))
def test_the_words_agree_with_the_metadata(monkeypatch, minor):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    is_allowed = f"3.{minor}.0" in SpecifierSet(project["requires-python"])
    is_refused = "needs Python 3.11 to 3.14" in refusal(monkeypatch, minor, "win-amd64")
    assert is_refused != is_allowed


def test_windows_on_arm_is_told_which_python_to_take(monkeypatch):
    assert "x64" in refusal(monkeypatch, 13, "win-arm64")


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
def test_a_python_that_is_too_new_is_passed_over(tmp_path):
    (tmp_path / "python3").write_text(
        f'#!/bin/sh\nexec "{sys.executable}" -c "import runpy, sys; sys.version_info = 3, 15;'
        " runpy.run_path('$1', run_name='__main__')\""
    )
    (tmp_path / "python3").chmod(0o755)
    (tmp_path / "python3.12").symlink_to(sys.executable)
    command = ["/bin/sh", "-ec", '. "$ROOT/scripts/environment.sh"; find_python; echo "$python"']
    variables = {"PATH": str(tmp_path), "HOME": str(tmp_path), "ROOT": str(ROOT)}
    assert subprocess.check_output(command, env=variables, text=True) == "python3.12\n"
