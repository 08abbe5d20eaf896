"""Where the product keeps what it can always make again."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(name: str) -> Path:
    """A folder under FRACEPI_CACHE_DIR, or under the user's cache. It may not exist yet."""
    root = os.environ.get("FRACEPI_CACHE_DIR")
    return (Path(root) if root else user_cache_path("fracepi")) / name
