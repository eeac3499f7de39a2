"""The sky models by name. To add one, write a function from `Light` to terms, and list it here.

This module imports nothing heavy, because the command's help reads it.
"""

from importlib import import_module
from typing import Any

# The function that spreads the light over a plane, as module.function within this package.
MODELS = {
    "muneer": "muneer.muneer",
    "rsun": "muneer.rsun",
    "perez": "diffuse.perez",
    "haydavies": "diffuse.haydavies",
    "klucher": "diffuse.klucher",
    "isotropic": "diffuse.isotropic",
    "koronakis": "diffuse.koronakis",
    "kumar": "diffuse.isotropic",
    "fu-rich": "diffuse.uniform_sky_alone",
    "fu-rich-overcast": "diffuse.overcast_sky_alone",
}


def terms_of(model: str, light: Any) -> list[Any]:
    module, function = MODELS[model].split(".")
    return list(getattr(import_module(f"roofsun.sky.{module}"), function)(light))
