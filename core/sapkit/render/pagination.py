"""Breaks the flow into pages, from its own estimate of each height. RTF and PDF then know every page number."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sapkit.render.fitting import TEXT_WIDTH, height_of, text_height
from sapkit.render.flow import PAGE_NUMBER, STYLES, Image, Item, Paragraph, Part, Table
from sapkit.render.styled_rows import StyledRow, height_of_row

FILL = 0.97  # of a page, since a reader's fonts may differ
_GAP = Paragraph("", "Gap")


@dataclass
class Page:
    """One that `continues` a part would also begin by itself, where a word processor breaks the pages."""

    landscape: bool
    items: list[Item] = field(default_factory=list)
    continues: bool = False


class _Unit(NamedTuple):
    """A paragraph, a picture, or a row of a table, whose `head` is above it on each page."""

    item: Item
    height: float
    leads: bool
    row: StyledRow | None = None
    head: float = 0


def paginate(parts: Iterable[Part], fill: float = FILL) -> Iterator[Page]:
    page, used = None, 0.0
    for part in parts:
        if page and part.follows_on and all(isinstance(it, Paragraph) for it in part.items):
            part.landscape = page.landscape  # words fit either way
        units, room = list(_units(part)), fill * text_height(part.landscape)
        needs = _needs(units, room)
        whole = _height(_GAP, part.landscape) + sum(
            it.height + it.head * _is_first(units, n) for n, it in enumerate(units)
        )
        fits = used + whole <= room or (
            part.may_break and used + max(needs[0], room / 3) + 2 * STYLES["Gap"].size <= room
        )
        is_split = any(isinstance(it, Table) and it.starts_page for it in part.items)
        if page and part.follows_on and page.landscape == part.landscape and fits and not is_split:
            page.items.append(_GAP)
            used += _height(_GAP, part.landscape)
        else:
            yield from [page] if page else []
            page, used = Page(part.landscape), 0
        for number, unit in enumerate(units):
            is_first = _is_first(units, number)
            is_forced = is_first and isinstance(unit.item, Table) and unit.item.starts_page
            is_led = number > 0 and units[number - 1].leads and used + unit.height + unit.head * is_first <= room
            if page.items and (is_forced or (used + needs[number] > room and not is_led)):
                yield page
                page, used, is_first = Page(part.landscape, continues=not is_forced), 0, True
            _place(page, unit, is_first)
            used += unit.height + unit.head * is_first
    yield from [page] if page else []


def page_numbers(pages: Iterable[Page]) -> tuple[dict[str, int], int]:
    """Of each anchor, and of the last page."""
    found, number = dict[str, int](), 0
    for number, page in enumerate(pages, 1):
        found |= {it.anchor: number for it in page.items if isinstance(it, Paragraph) and it.anchor}
    return found, number


def _height(it: Paragraph, landscape: bool) -> float:
    style = STYLES[it.style]
    room = TEXT_WIDTH[landscape] - style.left - style.hanging - PAGE_NUMBER * bool(it.target)
    text = height_of(f"{it.mark} {it.text}" if it.mark else it.text, style.size, room, bold=style.bold)
    label = height_of(it.label, style.size, style.hanging, bold=True) if it.label else 0
    return max(text, label) + style.before + style.after - 2


def _units(part: Part) -> Iterator[_Unit]:
    for item in part.items:
        if isinstance(item, Paragraph):
            yield _Unit(item, _height(item, part.landscape), item.leads)
        elif isinstance(item, Image):
            yield _Unit(item, item.size[1] + 6, leads=True)
        else:
            head = sum(height_of_row(it, item.widths, item.size) for it in item.rows if it.is_head) + 3
            for row in (it for it in item.rows if not it.is_head):
                yield _Unit(item, height_of_row(row, item.widths, item.size), row.leads, row, head)


def _is_first(units: list[_Unit], number: int) -> bool:
    return number == 0 or units[number].item is not units[number - 1].item


def _needs(units: list[_Unit], room: float) -> list[float]:
    """Each unit's height with all that must share its page."""
    needs = [0.0] * (len(units) + 1)
    for number, unit in reversed(list(enumerate(units))):
        following = units[number + 1].item if number + 1 < len(units) else None
        is_last_of_panel = isinstance(following, Table) and following.starts_page and following is not unit.item
        after = needs[number + 1] * (unit.leads and not is_last_of_panel)
        needs[number] = min(unit.height + unit.head * _is_first(units, number) + after, room)
    return needs


def _place(page: Page, unit: _Unit, is_first: bool) -> None:
    if not isinstance(unit.item, Table) or unit.row is None:
        page.items.append(unit.item)
        return
    if is_first:
        page.items.append(unit.item._replace(rows=[it for it in unit.item.rows if it.is_head]))
    page.items[-1].rows.append(unit.row)  # type: ignore[union-attr]
