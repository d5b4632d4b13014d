"""Characters that a format cannot hold, or that no font can draw."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters would make a Word file invalid, so each shows as a replacement mark."""
    return _CONTROL.sub("\ufffd", text.replace("\r\n", "\n").replace("\t", " "))


def own_fonts() -> Path:
    """matplotlib brings DejaVu Sans, so every machine sets the same pages."""
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf")


def fonts_for(letters: Iterable[str]) -> tuple[list[str], set[str]]:
    """The font families that have these characters, and the characters that none has."""
    from matplotlib import font_manager, ft2font

    families, lacking = [], {letter for letter in letters if not letter.isascii() and not letter.isspace()}
    for path in [str(own_fonts() / "DejaVuSans.ttf"), *sorted(font_manager.findSystemFonts())] if lacking else ():
        try:
            font = ft2font.FT2Font(path)
        except (OSError, RuntimeError):  # a font that cannot be opened has nothing to offer
            continue
        if found := {letter for letter in lacking if font.get_char_index(ord(letter))}:
            if font.family_name not in font_manager.get_font_names():  # its list of fonts may be older than this one
                font_manager.fontManager.addfont(path)
            families.append(font.family_name)
            lacking -= found
        if not lacking:
            break
    return families, lacking


def glyph_warning(lacking: Iterable[str], where: str) -> str:
    codes = [f"U+{ord(letter):04X}" for letter in sorted(lacking)]
    return (
        f"No font on this computer has {len(codes)} of the report's characters ({', '.join(codes[:8])}), so {where} "
        "shows boxes for them. Install a font that has them, such as Noto Sans CJK, or use the HTML report."
    )
