"""Tables and figures: a population, its columns, and the blocks that fill them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

from sapkit.data import adjudication
from sapkit.derive import TimeToEvent
from sapkit.derive.time_to_event import AT_CUTOFF
from sapkit.evaluate.study import Study
from sapkit.exhibit.charts import FlowChart
from sapkit.exhibit.exhibit import Exhibit
from sapkit.outputs.denominators import explain_denominators
from sapkit.outputs.grouping import ByArm, Grouping
from sapkit.outputs.scope import Block, Scope, build_all, check_blocks
from sapkit.outputs.selection import Selection
from sapkit.plan import Output
from sapkit.plan.declarations import slug


@dataclass(eq=False)
class Table(Output):
    """The blocks in `rows`, under the `columns`. `name` is its id, and `where` narrows the population."""

    _: KW_ONLY
    rows: Sequence[Block]
    columns: Grouping = field(default_factory=ByArm)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_blocks(self.rows)

    def compute(self, study: Study) -> Exhibit:
        return _build(self, study, self.columns, self.rows)

    def for_arms(self, first: str, *others: str) -> list[Table]:
        """This table for the `first` arm alone, and a repeat for each of the others."""
        return [
            replace(self, columns=ByArm(only=[first]), subset=f"{first} arm"),
            *(self.repeat(slug(arm), columns=ByArm(only=[arm]), subset=f"{arm} arm") for arm in others),
        ]


@dataclass(eq=False)
class Figure(Output):
    """`curves` says which groups the `plot` draws."""

    _: KW_ONLY
    plot: Block
    curves: Grouping = field(default_factory=lambda: ByArm(total=False))

    def __post_init__(self) -> None:
        super().__post_init__()
        check_blocks([self.plot])

    def compute(self, study: Study) -> Exhibit:
        return _build(self, study, self.curves, [self.plot])


def blank_exhibit(output: Output, study: Study) -> Exhibit:
    population = study.plan.resolve(output.population)
    exhibit = Exhibit(output, population, study.plan.readings_of(output), footnotes=list(output.footnotes))
    exhibit.results.mock, exhibit.bare_zeros = study.shells, study.settings.report.bare_zeros
    used = set(study.plan.closure([output])) if study.caveats else set()
    exhibit.footnotes += [text for text, about in study.caveats.items() if about & used]
    return exhibit


def _build(output: Output, study: Study, grouping: Grouping, blocks: Sequence[Block]) -> Exhibit:
    exhibit = blank_exhibit(output, study)
    population = Selection.everyone(study).where(exhibit.population.where)
    counted = population.where(output.where)
    base = counted if output.where.table is None else population
    build_all(blocks, Scope(exhibit, grouping.groups(exhibit, base), counted, base))
    if not (exhibit.whose or isinstance(exhibit.chart, FlowChart)):
        explain_denominators(exhibit, base)
    if adjudication.NAME in study.inputs or study.whole is not None:
        for endpoint in (it for it in study.plan.closure([output]) if isinstance(it, TimeToEvent)):
            _note_on(endpoint, exhibit, base)
    return exhibit


def _note_on(endpoint: TimeToEvent, exhibit: Exhibit, who: Selection) -> None:
    study, trial = who.study, who.study.plan.trial
    if study.withholds(endpoint):
        return
    if count := int((study[endpoint].adjudicated & who.subjects).sum()):
        exhibit.note(f"{endpoint.name} is adjudicated, and not derived, for {count} of these {trial.noun}.")
    if study.whole is not None and endpoint.continuous_sources(trial.death):
        count = int(((study[endpoint].description == AT_CUTOFF) & who.subjects).sum())
        exhibit.note(
            f"{endpoint.name} is censored at the cut-off for {count} who are known to have been followed beyond it."
        )
    elif study.whole is not None:
        exhibit.note(f"With no event, {endpoint.name} is censored at the last assessment on or before the cut-off.")
