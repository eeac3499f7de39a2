"""Fonts for ids and addresses in any script. matplotlib's own has Latin, Greek, Cyrillic and a few more."""

import warnings
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from roofsun.errors import RoofsunWarning

# It has a placeholder for every character.
_LAST_RESORT = "Last Resort"


def fit_fonts(figure: Figure) -> None:
    """Give each text the installed fonts that its characters need, and warn of any that none has."""
    for text in figure.findobj(Text):
        missing = _lacking(font_manager.findfont(text.get_fontproperties()), text.get_text())
        for family, path in _installed().items() if missing else ():
            left = _lacking(path, missing)
            if left != missing:
                text.set_fontfamily([*text.get_fontfamily(), family])
                missing = left
            if not missing:
                break
        if missing:
            warnings.warn(
                f"No installed font can show {text.get_text()!r}, so the picture has boxes in its place. Install "
                "one for that script, such as Noto Sans.",
                RoofsunWarning,
                stacklevel=1,
            )


def _lacking(path: str, text: str) -> str:
    """The printable characters of the text that a font does not have."""
    if text.isascii():
        return ""
    font = font_manager.get_font(path)
    return "".join(letter for letter in text if letter.isprintable() and not font.get_char_index(ord(letter)))


@cache
def _installed() -> dict[str, str]:
    """A file of each family. matplotlib lists the system's fonts only once, so later ones are added here."""
    manager = font_manager.fontManager
    listed = {entry.fname for entry in manager.ttflist}
    for path in set(font_manager.findSystemFonts()) - listed:
        try:
            manager.addfont(path)
        except (OSError, RuntimeError, NotImplementedError):  # damaged, or made of bitmaps
            continue
    families = sorted({entry.name for entry in manager.ttflist if _LAST_RESORT not in entry.name})
    return {family: manager.findfont(font_manager.FontProperties(family=[family])) for family in families}
