"""Publishes the tool, with a .NET of its own, into the wheel. RGTD_PLATFORM names another platform than this one."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The oldest systems that both .NET and the Parquet reader run on.
WHEEL_PLATFORMS = {
    "linux-x64": "manylinux_2_28_x86_64",
    "linux-arm64": "manylinux_2_28_aarch64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}


def this_platform() -> str:
    system = {"darwin": "osx", "win32": "win"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)
    return f"{system}-{processor}"


def publish(repository: Path, target: str) -> Path:
    if shutil.which("dotnet") is None:
        raise SystemExit("error: building rgtd needs the .NET 10 SDK on the path. A built wheel needs none.")

    folder = repository / "artifacts" / "wheel" / target
    shutil.rmtree(folder, ignore_errors=True)
    command = ["dotnet", "publish", str(repository / "src" / "RGtd.Cli"), "--runtime", target, "--output", str(folder)]
    command += ["--disable-build-servers", "-p:Standalone=true", "-p:RunAnalyzers=false"]
    if subprocess.run(command, stdout=sys.stderr).returncode != 0:
        raise SystemExit("error: the tool did not build.")
    return folder


class PublishTool(BuildHookInterface[BuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        target = os.environ.get("RGTD_PLATFORM") or this_platform()
        if target not in WHEEL_PLATFORMS:
            raise SystemExit(f"error: there is no wheel for {target}. Choose from: {', '.join(WHEEL_PLATFORMS)}.")

        folder = publish(Path(self.root), target)
        build_data["force_include"][str(folder)] = "rgtd/tool"
        build_data["tag"] = f"py3-none-{WHEEL_PLATFORMS[target]}"
        build_data["pure_python"] = False
