"""Going through an XML file without holding all of it, and without following anything that it points at."""

from collections.abc import Iterator, Sequence
from typing import Any

from lxml import etree

from roofsun.errors import DataError
from roofsun.readers.files import File
from roofsun.readers.gis.gdal import damaged
from roofsun.readers.text import head, open_text
from roofsun.readers.xml_parser import pull_parser

Element = Any  # lxml's, which has no type annotations
_CHUNK = 2**18


def name_of(element: Element) -> str:
    """The tag without its namespace."""
    return str(element.tag).rpartition("}")[2]


def text_of(element: Element, path: str) -> str | None:
    """The text at a path, or None if there is none."""
    return (element.findtext(path) or "").strip() or None


def outermost(file: File, names: Sequence[str], forgiving: bool = False) -> Iterator[Element]:
    """The elements of these names that are within no other of them. Each is emptied once it has been used.

    `forgiving` lets undeclared prefixes pass, which many KML files have.
    """
    if "<!ENTITY" in head(file.path):
        raise DataError(f"{file.name}: it defines XML entities, which roofsun does not expand. Remove them.")
    tags = [f"{{*}}{name}" for name in names]
    parser = pull_parser(tags, remove_pis=True, recover=forgiving)
    try:
        with open_text(file.path) as stream:
            chunk = stream.read(_CHUNK).lstrip()
            while chunk:
                parser.feed(chunk.encode())
                for _, element in parser.read_events():
                    if next(element.iterancestors(*tags), None) is None:
                        yield element
                        element.clear()
                        previous = element.getprevious()
                        if previous is not None and name_of(previous) in names:
                            element.getparent().remove(previous)
                chunk = stream.read(_CHUNK)
        root = parser.close()
    except etree.XMLSyntaxError as error:
        raise damaged(file, error.msg) from None
    faults = [entry.message for entry in parser.feed_error_log if entry.level_name == "FATAL"]
    if faults or root is None:
        raise damaged(file, next(iter(faults), "it is empty"))
