"""Bundles the command before each wheel is built, so that a wheel never holds an old one, or none."""

from __future__ import annotations

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleCommand(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        for script in (["ensure-installed.js"], ["build.js", "--quick"], ["build-python.js"]):
            subprocess.run(["node", f"scripts/{script[0]}", *script[1:]], cwd=Path(self.root).parent, check=True)
