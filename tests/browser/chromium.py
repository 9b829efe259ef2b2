"""Finds Chromium for the browser tests. Run as a module, it installs one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

# A test run should make no request of its own.
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--disable-gpu",
]
# The headless shell comes first, as the lightest.
_NAMES = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)


def find(playwright):
    """TSDASH_CHROMIUM, then the PATH, then Playwright's own download."""
    paths = [os.environ.get("TSDASH_CHROMIUM"), *map(shutil.which, _NAMES)]
    paths.append(playwright.chromium.executable_path)
    return next((path for path in paths if path and Path(path).is_file()), None)


def launch(playwright):
    path = find(playwright)
    assert path, "There is no Chromium: run make chromium."
    return playwright.chromium.launch(executable_path=path, args=QUIET)


def _installers():
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and shutil.which("apt-get"):
        packages = ["chromium-headless-shell", "fonts-dejavu-core"]
        install = ["apt-get", "install", "-qq", "-y", "--no-install-recommends", *packages]
        yield [["apt-get", "update", "-qq"], install]
    yield [[sys.executable, "-m", "playwright", "install", "chromium"]]


def main():
    installers = _installers()
    with sync_playwright() as playwright:
        while not find(playwright):
            commands = next(installers, None)
            if commands is None:
                sys.exit("Chromium could not be installed: install it, or set TSDASH_CHROMIUM.")
            for command in commands:
                subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})


if __name__ == "__main__":
    main()
