"""A plain name for a folder whose own would be misread."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

_PLAIN = re.compile(r"(?!/vsi)[\w /\\:.,()+~-]*", re.ASCII)


@contextmanager
def plainly_named(folder: Path) -> Iterator[Path]:
    """The absolute `folder`, or a temporary link to it.

    GDAL's bindings parse a path as a URL, in which `!` ends an archive's name, and they take only UTF-8.
    Windows may allow no links, but there a path with a drive letter is not parsed.
    """
    with ExitStack() as stack:
        if not _PLAIN.fullmatch(str(folder)):
            with suppress(OSError):
                link = Path(stack.enter_context(TemporaryDirectory(prefix="roofsun-")), "folder")
                link.symlink_to(folder, target_is_directory=True)
                folder = link
        yield folder
