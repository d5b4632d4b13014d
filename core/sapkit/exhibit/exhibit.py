"""A finished table or figure, in no particular file format."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from sapkit.exhibit.charts import Chart
from sapkit.exhibit.evidence import Evidence
from sapkit.exhibit.lines import Header, Line
from sapkit.exhibit.methods import DESCRIPTIVE
from sapkit.exhibit.results import Entry, Result, Results
from sapkit.plan import Output, Population, Reading


@dataclass
class Exhibit:
    """`headline` states the main result in sentences. `failure` says why the output could not be made, and `withheld`
    why it is not shown. If it `is_private`, its numbers may be shown, but not who is behind them.
    """

    output: Output
    population: Population
    readings: Sequence[Reading] = ()
    results: Results = field(default_factory=Results)
    stub: str = ""
    ranks: dict[Header, int] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    chart: Chart | None = None
    footnotes: list[str] = field(default_factory=list)
    headline: list[Entry] = field(default_factory=list)
    failure: str = ""
    withheld: str = ""
    methods: dict[str, tuple[str, tuple[str, ...]]] = field(default_factory=dict)
    is_listing: bool = False
    is_private: bool = False
    bare_zeros: bool = False
    whose: str = ""  # in place of the population's label
    _method_of: dict[tuple[str, str], str] = field(default_factory=dict)
    _noted: dict[str, list[str]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"{self.output.title} ({self.output.subset})" if self.output.subset else self.output.title

    @property
    def headers(self) -> list[Header]:
        """By rank, and within a rank in the order of first use."""
        return sorted(self.ranks, key=self.ranks.__getitem__)

    @property
    def evidence(self) -> list[Evidence | None] | None:
        return None if self.is_private else [it.evidence for it in self.results.values()]

    def method(self, text: str, *statistics: str, variable: str = "") -> None:
        """States how the statistics whose names hold these words were computed: for one variable, or for any."""
        known = self.methods.get(text, (variable, statistics))
        self.methods[text] = variable if known[0] == variable else "", statistics

    def method_of(self, result: Result) -> str:
        key = result.key[0], result.key[-1]
        if key not in self._method_of:
            stated = [
                text
                for text, (variable, words) in self.methods.items()
                if variable in ("", key[0]) and any(f"_{word}_" in f"_{key[1]}_" for word in words)
            ]
            self._method_of[key] = " ".join(stated) or DESCRIPTIVE.get(key[1], "")
        return self._method_of[key]

    def methods_used(self) -> list[str]:
        """Those stated, and those of the descriptive statistics."""
        used = dict.fromkeys(map(self.method_of, self.results.values()))
        plain = [text for text in used if text in DESCRIPTIVE.values()]
        return [*self.methods, *(text for text in plain if not self.methods or text != DESCRIPTIVE["n"])]

    @property
    def counts_nobody(self) -> bool:
        """Whether it is a table of counts that are all 0."""
        cells = [it for line in self.lines for entry in line.cells.values() for it in entry if isinstance(it, Result)]
        are_zero = (it.key[-1] in ("n", "events", "percent") and not it.value > 0 and not it.mock for it in cells)
        return bool(cells) and self.chart is None and all(are_zero)

    def finding(self, text: str) -> None:
        """A footnote that depends on the data, which a shell has none of."""
        if not self.results.mock:
            self.note(text)

    def note(self, text: str, about: str = "") -> None:
        """Adds a footnote, once. The same text `about` several rows makes one footnote that names them all."""
        rows = self._noted.setdefault(text, [])
        before = f"{'; '.join(rows)}: {text}" if rows else text
        rows += [about] if about and about not in rows else []
        after = f"{'; '.join(rows)}: {text}" if rows else text
        if before in self.footnotes:
            self.footnotes[self.footnotes.index(before)] = after
        else:
            self.footnotes.append(after)
