"""Bundles the command before each build, so that a wheel never holds an old one, or none."""

from __future__ import annotations

import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleCommand(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # A source distribution holds the bundle already.
        if Path(self.root, "PKG-INFO").exists():
            return
        for script in ("scripts/ensure-installed.js", "scripts/build-python.js"):
            subprocess.run(["node", script], cwd=Path(self.root).parent, check=True)
