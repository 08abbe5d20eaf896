"""Finds a Chromium for the browser tests. Run as a module, it installs one where it can."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, Playwright, sync_playwright

HOW = "No Chromium found. Put one on PATH (`apt-get install chromium`), or run `.venv/bin/playwright install chromium`."
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_WARM = ["--process-per-site", "--js-flags=--no-flush-bytecode --no-flush-baseline-code --min-semi-space-size=64"]


def find(playwright: Playwright) -> str | None:
    own = playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, _NAMES)), own if Path(own).exists() else None)


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find(playwright), args=_QUIET)


def launch_with_profile(playwright: Playwright, folder: Path) -> BrowserContext:
    """Its tabs of one site share a process, and with it the compiled scripts, for as long as one of them is open."""
    return playwright.chromium.launch_persistent_context(folder, executable_path=find(playwright), args=_QUIET + _WARM)


def install() -> None:
    with sync_playwright() as playwright:
        if not find(playwright) and shutil.which("apt-get") and os.geteuid() == 0:
            subprocess.run(
                "apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium", shell=True
            )
        if not find(playwright):
            subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"])
        if not find(playwright):
            print(HOW, file=sys.stderr)
            sys.exit(1 if os.environ.get("CI") else 0)


if __name__ == "__main__":
    install()
