"""The sky models by name. To add one, write a function from `Light` to terms, and list it here.

This module imports nothing heavy, because the command's help reads it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from roofsun.sky.terms import Light, Term

# Each model's transposition from DNI and DHI to the plane of array, as module.function within this package.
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


def terms_of(model: str, light: "Light") -> "list[Term]":
    """The terms whose sum is the named model's plane-of-array irradiance."""
    module, function = MODELS[model].split(".")
    transpose = getattr(import_module(f"roofsun.sky.{module}"), function)
    return list(transpose(light))
