"""Showing each keyword of a public function in `help()`, with its type, default and unit.

A function takes its options as `**keywords: Unpack[SomeKeywords]`, which editors and type checkers expand.
`with_keywords` does the same at run time. Both come from the definitions in `roofsun.options`.
"""

import inspect
import textwrap
import typing
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from roofsun.options import OPTIONS
from roofsun.options.config import CONFIG

_Function = TypeVar("_Function", bound=Callable[..., Any])

KEYWORDS_HEADING = "Other Parameters\n----------------\n"
_RETURNS_HEADING = "Returns\n-------\n"
_KEYWORDS = OPTIONS | {"config": CONFIG}
_WIDTH = 100


def with_keywords(function: _Function) -> _Function:
    """Spell out the function's `**keywords` in its signature, and in its docstring before "Returns"."""
    signature = inspect.signature(function)
    *named, rest = signature.parameters.values()
    (typed_dict,) = typing.get_args(rest.annotation)
    types = typed_dict.__annotations__
    names = [name for name in _KEYWORDS if name in types]
    keywords = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=_KEYWORDS[name].python_default,
            annotation=types[name],
        )
        for name in names
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords])
    if function.__doc__:  # `python -OO` drops it
        section = KEYWORDS_HEADING + "".join(map(_entry, names))
        function.__doc__ = inspect.cleandoc(function.__doc__).replace(
            _RETURNS_HEADING, f"{section}\n{_RETURNS_HEADING}"
        )
    return function


@cache
def _entry(name: str) -> str:
    text = textwrap.indent(textwrap.fill(_KEYWORDS[name].python_help, _WIDTH), "    ")
    return f"{name} : {_KEYWORDS[name].parse.accepts}\n{text}\n"
