"""Where roofsun keeps what it can make or download again."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder() -> Path:
    """`ROOFSUN_CACHE`, or else the system's usual place. It can be deleted at any time."""
    return Path(os.environ.get("ROOFSUN_CACHE") or user_cache_path("roofsun"))
