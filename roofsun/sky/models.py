"""The sky models by name."""

from collections.abc import Callable

from roofsun.sky.muneer import muneer, rsun
from roofsun.sky.terms import Light, Term

MODELS: dict[str, Callable[[Light], list[Term]]] = {"muneer": muneer, "rsun": rsun}
