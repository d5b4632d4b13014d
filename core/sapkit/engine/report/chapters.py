"""Arranges the outputs in the plan's chapters, with each one's repeats under it or in an appendix."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from string import ascii_uppercase

from sapkit.exhibit import display
from sapkit.exhibit.exhibit import Exhibit
from sapkit.plan import Output
from sapkit.plan.plan import Plan
from sapkit.render.document import CHAPTER, REPEAT, Section
from sapkit.render.layout import prose

# More repeats than this would interrupt their chapter.
_MOST_REPEATS = 12
_FIRST, _OTHERS, _ADDED = "Design and flow", "Tables and figures", "Not in the plan"


@dataclass
class _Family:
    """An output and its repeats. If all are repeats of one that is not itself shown, it has no `parent`."""

    name: str
    parent: Section | None
    repeats: list[Section] = field(default_factory=list)

    @property
    def first(self) -> Section:
        return self.parent or self.repeats[0]


def _exhibit(section: Section) -> Exhibit:
    assert section.exhibit is not None
    return section.exhibit


def arranged(plan: Plan, outputs: Sequence[Section], appendices: Sequence[Section]) -> list[Section]:
    letters = (ascii_uppercase[it % 26] * (it // 26 + 1) for it in count())
    back = [replace(it, title=f"Appendix {next(letters)}. {it.title}") for it in appendices]
    body: list[Section] = []
    for number, (title, families) in enumerate(_chapters(plan, outputs).items(), 1):
        body.append(Section(f"_chapter-{number}", title, level=CHAPTER))
        for family in families:
            head = family.parent or _heading_of(family)
            if len(family.repeats) <= _MOST_REPEATS:
                size = len(family.repeats)
                told = f"and {size} repeat{'s' * (size > 1)}" if family.parent else f"{size} outputs"
                body += [replace(head, aside=told * bool(size)), *_folded(family.name, family.repeats)]
                continue
            name, letter = f"_repeats-{family.name}", next(letters)
            heading = Section(
                name, f"Appendix {letter}. Repeats of {family.name}: {_common_title(family)}", level=CHAPTER
            )
            back += [heading, *_folded(family.name, family.repeats, may_break=True)]
            told = f"{len(family.repeats)} {'repeats' if family.parent else 'outputs'} are in Appendix {letter}"
            body.append(replace(head, see=[(name, f"Its {told}.")], aside=told, follows_on=not family.parent))
    return [*body, *back]


def _chapters(plan: Plan, outputs: Sequence[Section]) -> dict[str, list[_Family]]:
    titles = {number: f"{number} {title}" for number, title in plan.report.chapters.items()}
    chapters: dict[str, list[Section]] = {it: [] for it in [_FIRST, *titles.values(), _OTHERS, _ADDED]}

    def title_of(output: Output) -> str:
        if output in plan.extra or output in plan.for_summary:
            return _ADDED
        return titles.get(plan.report.chapter_of(output)) or (_FIRST if output.name in ("FLOW", "DESIGN") else _OTHERS)

    for section in sorted(outputs, key=lambda it: it.number != "FLOW"):
        chapters[title_of(_exhibit(section).output)].append(section)
    return {title: _families(own) for title, own in chapters.items() if own}


def _families(sections: Sequence[Section]) -> list[_Family]:
    """T45-bsc repeats T45. With no T45, it repeats an earlier T45-... if it is of a subset, or has such a title."""
    families: dict[str, _Family] = {}
    for section in sections:
        output, pieces = _exhibit(section).output, section.number.split("-")
        stems = ["-".join(pieces[:end]) for end in range(len(pieces) - 1, 0, -1)]
        known = next((families[it] for it in stems if it in families), None)
        if known and (known.parent or output.subset or _subject(output) == _subject(_exhibit(known.first).output)):
            known.repeats.append(section)
        elif stems and not known and _has_namesake(section, sections):
            families[pieces[0]] = _Family(pieces[0], None, [section])
        else:
            families[section.number] = _Family(section.number, section)
    return list(families.values())


def _subject(output: Output) -> str:
    return output.title.partition(":")[0]


def _has_namesake(section: Section, sections: Sequence[Section]) -> bool:
    """Another with its number, and its subject or a subset, that does not repeat it."""
    base, subject = section.number.partition("-")[0], _subject(_exhibit(section).output)
    return any(
        it.number.partition("-")[0] == base and not f"{it.number}-".startswith(f"{section.number}-")
        for it in sections
        if _subject(_exhibit(it).output) == subject or (_exhibit(it).output.subset and _exhibit(section).output.subset)
    )


def _common_title(family: _Family) -> str:
    outputs = [_exhibit(it).output for it in family.repeats]
    shared = (own for own in ({it.title for it in outputs}, set(map(_subject, outputs))) if len(own) == 1)
    return next(iter(next(shared, ())), f"{_exhibit(family.first).output.title}, and the like")


def _heading_of(family: _Family) -> Section:
    """In place of the output that they all repeat."""
    return Section(f"_family-{family.name}", f"{family.name}. {_common_title(family)}")


def _folded(name: str, repeats: Sequence[Section], *, may_break: bool = False) -> Iterator[Section]:
    empty = [it for it in repeats if _exhibit(it).counts_nobody and not it.warnings]
    empty = empty if len(empty) > 1 else []
    listed = {it.name for it in empty}
    yield from (
        replace(it, level=REPEAT, follows_on=True, may_break=may_break) for it in repeats if it.name not in listed
    )
    if empty:
        rows = [[it.number, it.title, _exhibit(it).population.label, _sizes(_exhibit(it))] for it in empty]
        grid = prose(["Table", "Title", "Population", "Columns"], rows, [it.name for it in empty])
        about = "Every count in these tables is 0. results.csv and the workbook have each in full."
        title = f"Repeats of {name} in which nobody is counted"
        yield Section(f"_empty-{name}", title, about, grid=grid, level=REPEAT, follows_on=True, stands_for=empty)


def _sizes(exhibit: Exhibit) -> str:
    return "; ".join(dict.fromkeys(display.text(header[0]).replace("\n", " ") for header in exhibit.headers))
