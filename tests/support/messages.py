"""Every error and warning in the source is triggered by a test.

With `ROOFSUN_MESSAGES` naming a folder, the tests note there each line at which one was made. After the whole
suite, `python tests/support/messages.py` lists the places in the source that no test reached.
"""

import ast
import inspect
import os
import sys
import traceback
from pathlib import Path
from urllib.parse import quote, unquote

import roofsun
from roofsun.notes import Notes
from roofsun.writers import gdal, rasters

PACKAGE = Path(roofsun.__file__).parent
FOLDER = os.environ.get("ROOFSUN_MESSAGES")
OUR_ERRORS = {"RoofsunError", "DataError", "UsageError", "OutputError"}


def start_noting():
    def noting(function):
        def noted(*arguments, **keywords):
            # An option's parser raises the text that a `UsageError` then quotes.
            frames = [*traceback.walk_stack(inspect.currentframe()), *traceback.walk_tb(sys.exc_info()[2])]
            places = [(Path(frame.f_code.co_filename), line) for frame, line in frames]
            # Empty files, since some tests limit the size of a file.
            for path, line in places:
                if path.is_relative_to(PACKAGE):
                    Path(FOLDER, quote(f"{path.relative_to(PACKAGE)}:{line}", safe="")).touch()
            return function(*arguments, **keywords)

        return noted

    roofsun.RoofsunError.__init__ = noting(
        lambda self, *given: super(roofsun.RoofsunError, self).__init__(*given)
    )
    roofsun.RoofsunWarning.__init__ = noting(UserWarning.__init__)
    Notes.warn = noting(Notes.warn)
    # These give the system's error, which becomes an `OutputError` further up.
    for writer in gdal, rasters:
        writer.cause_of_failure = noting(writer.cause_of_failure)


def name_of(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def messages_in(path, our_errors):
    """The statements that raise one of our errors or give a warning, directly or through a helper."""
    tree = ast.parse(path.read_text("utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.returns]
    telling = {"warn"} | {node.name for node in functions if ast.unparse(node.returns) == "NoReturn"}
    for node in ast.walk(tree):
        if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call):
            name = name_of(node.exc)
            is_helper = name.islower()
            if name in our_errors or is_helper or (name == "ValueError" and path.name == "parsers.py"):
                yield node
        elif (
            isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) and name_of(node.value) in telling
        ):
            yield node


def untriggered():
    reached = {unquote(file.name) for file in Path(FOLDER).iterdir()}
    paths = sorted(PACKAGE.rglob("*.py"))
    classes = [
        n
        for path in paths
        for n in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(n, ast.ClassDef)
    ]
    our_errors = OUR_ERRORS | {
        node.name for node in classes if OUR_ERRORS & set(map(ast.unparse, node.bases))
    }
    # `main` only prints errors that were made elsewhere, and `kernels` is tested in other processes.
    for path in (path for path in paths if path.name not in ("main.py", "kernels.py")):
        name = path.relative_to(PACKAGE)
        for node in messages_in(path, our_errors):
            if reached.isdisjoint(f"{name}:{line}" for line in range(node.lineno, node.end_lineno + 1)):
                yield f"roofsun/{name}:{node.lineno}: no test triggers {ast.unparse(node)[:150]}"


if __name__ == "__main__":
    sys.exit("\n".join(untriggered()) or None)
