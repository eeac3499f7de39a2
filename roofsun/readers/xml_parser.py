"""The one way in which XML is streamed: nothing that a file defines or points at is followed."""

from collections.abc import Sequence
from typing import Any

from lxml import etree


def pull_parser(tags: Sequence[str], **options: bool) -> Any:
    """A parser to be fed UTF-8, which reports these elements as they close. `options` are lxml's."""
    return etree.XMLPullParser(
        tag=tags,
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        **options,
    )
