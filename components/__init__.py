"""The Dash side. It installs as `tsdash.components`, so its imports of itself are relative."""

from pathlib import Path

ASSETS = Path(__file__).resolve().parents[1] / "assets"
