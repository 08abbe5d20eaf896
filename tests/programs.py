"""Tests that need another program are skipped without it, except in CI."""

import os
import shutil

import pytest


def missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require(program):
    if not shutil.which(program):
        missing(f"{program} is not on PATH.")
