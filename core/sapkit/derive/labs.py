"""The laboratory analysis dataset: each result in each of its classes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from sapkit.data.parsing import BOUND_QUERY, beyond_bound
from sapkit.derive import units
from sapkit.derive.ctcae import BASELINE, DIPSTICK, HIGH
from sapkit.derive.lab_measures import LabMeasure, LabResults
from sapkit.errors import PlanError
from sapkit.plan import EVERYONE, Category, Dataset, Date, Number, Reading, Text, Variable, YesNo
from sapkit.plan.node import Node
from sapkit.plan.study import Study
from sapkit.plan.values import Array, Rows, Values, pick, ranks, text_array

# The options of a reading that sets `site_grades`.
GRADE_SOURCES = {
    "computed": "Grades are computed from the results and their normal limits.",
    "site": "The site's grade (LBTOXGR) is used where there is one; the others are computed.",
}
NOBODY = ~EVERYONE
_TIGHTLY_REGULATED = ("HGB", "ALB", "SODIUM", "K", "CL", "CA", "CAION")
_DIPSTICK = {"negative": 0, "neg": 0, "-": 0, "0": 0, "trace": 0.5, "+/-": 0.5, "±": 0.5} | {
    spelling: plus for plus in (1, 2, 3, 4) for spelling in (f"{plus}+", f"+{plus}", "+" * plus)
}


class LabGrades(Dataset):
    """A row for each result and measure: PARAMCD, ADT, AVAL, AVALU, ABLFL, BASE, GRADE, AVALCAT and `carry`.

    `results` is a table from `sdtm.laboratory`, and `baseline` marks each test's baseline record in it. Some CTCAE
    grades need a clinical fact, which holds only where `symptomatic`, `anticoagulated` or `fasting` says so. Where
    `site_grades` holds, a grade recorded in LBTOXGR replaces the computed one. `report_in` gives the unit of each
    test whose values are summarized; its AVAL and BASE are converted to that.
    """

    def __init__(
        self,
        name: str,
        results: Dataset,
        measures: Sequence[LabMeasure],
        *,
        baseline: Variable,
        symptomatic: Variable = NOBODY,
        anticoagulated: Variable = NOBODY,
        fasting: Variable | None = None,
        site_grades: Variable = NOBODY,
        report_in: Mapping[str, str] | None = None,
        carry: Sequence[Variable] = (),
        readings: Sequence[Reading] = (),
    ) -> None:
        super().__init__(name, "Laboratory results and their grades", carry)
        self.measures = list(dict.fromkeys(measures))
        if twice := [code for code, count in Counter(it.code for it in self.measures).items() if count > 1]:
            raise PlanError(f"{name} has two measures with the code {twice[0]}.")
        self.results, self.baseline, self.site_grades, self.carry = results, baseline, site_grades, carry
        fasting = results["LBFAST"] == "Y" if fasting is None else fasting
        self.facts = {"symptomatic": symptomatic, "anticoagulated": anticoagulated, "fasting": fasting}
        self.report_in, self._readings = report_in or {}, readings
        columns = [
            Category("PARAMCD", "Measure", {measure.code: measure.label for measure in self.measures}),
            Date("ADT", "Date of the sample"),
            Number("AVAL", "Result"),
            Text("AVALU", "Unit"),
            YesNo("ABLFL", "The baseline record"),
            Number("BASE", "Baseline result, in this result's unit"),
            Number("GRADE", "Grade, or the number of the class from 0"),
            Text("AVALCAT", "Class"),
        ]
        self._declare(columns, one_per_subject=False)

    def needs(self) -> Iterable[Node | str]:
        return [self.results, self.baseline, self.site_grades, *self.facts.values(), *self.carry, *self._readings]

    def compute(self, study: Study) -> Rows:
        source: Rows = study[self.results]
        codes = text_array([code.upper() for code in source.columns["LBTESTCD"].data])
        tests = {test: _Test(study, self, test, codes == test) for test in {it.test for it in self.measures}}
        for code in set(codes) - set(tests):
            first = np.arange(len(codes)) == np.argmax(codes == code)
            message = "is not a test that the plan analyses, so no row with this code was used"
            study.query(self.results, first, message, column=self.results["LBTESTCD"])

        parts = [tests[measure.test].graded(measure) for measure in self.measures]
        made = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        row, dates = made.pop("row"), source.columns["LBDTC"]
        order = np.lexsort([made["AVAL"], dates.data[row], ranks(made["PARAMCD"]), source.subject[row]])
        row = row[order]
        columns = {name: Values(values[order]) for name, values in made.items()} | {"ADT": dates.take(row)}
        columns |= {variable.name: study.on(self.results, variable).take(row) for variable in self.carry}
        return Rows(source.subject[row], columns, source.file, None if source.origin is None else source.origin[row])


class _Test:
    """The records of one test."""

    def __init__(self, study: Study, dataset: LabGrades, code: str, own: Array) -> None:
        self._study, self._dataset, self._code, self._rows = study, dataset, code, np.flatnonzero(own)
        self._is_baseline = self._on(dataset.baseline)
        value, unit, high = self._value(), self._column("LBSTRESU"), self._column("LBSTNRHI")
        subject, day = study.subject_of(dataset.results)[self._rows], self._column("LBDTC")
        chosen = pick(subject, len(study.subjects), self._is_baseline & ~np.isnan(value), -value)[subject]
        rival = self._is_baseline & (value < value[chosen])
        self._query(
            rival, "LBSTRESN", "is one of two baseline results; the higher is the baseline, the worse is tabled"
        )

        later = (chosen >= 0) & ~self._is_baseline & ~(day < day[chosen])
        pairs = list(zip(unit[chosen], unit, strict=True))
        factors = {pair: units.factor(code, *pair) or np.nan for pair in set(pairs)}
        baseline = np.where(later, value[chosen] * np.array([factors[pair] for pair in pairs]), np.nan)
        self._unlike_baseline = later & np.isnan(baseline) & ~np.isnan(value)
        abnormal = later & (value[chosen] > high[chosen])
        facts = {name: self._on(fact) for name, fact in dataset.facts.items()}
        facts |= {"abnormal baseline": abnormal, "normal baseline": ~abnormal}
        self._results = LabResults(value, unit, self._column("LBSTNRLO"), high, baseline, facts)
        self._check_range()

    def _check_range(self) -> None:
        value, low, high = self._results.value, self._results.low, self._results.high
        impossible = ~np.isnan(value) & ((high == 0) | (high < low))
        self._query(impossible, "LBSTNRHI", "expected a limit above 0 and not below LBSTNRLO", refuse=True)
        message = "is implausibly far from its normal range; check that both are in this unit"
        self._query((value > 0) & (value < low / 200), "LBSTRESN", message)
        if self._code in _TIGHTLY_REGULATED:
            self._query((value < low / 4) | (value > high * 4), "LBSTRESN", message)

    def graded(self, measure: LabMeasure) -> dict[str, Array]:
        results, grade = self._results, measure.classes(self._results)
        by_site = self._on(self._dataset.site_grades) & ~np.isnan(self._column("LBTOXGR")) & bool(measure.version)
        self._check(measure, grade, ~by_site & ~np.isnan(results.value))
        grade = np.where(by_site, self._site_grade(measure, by_site), grade)
        levels = [*measure.levels, *(f"Grade {number}" for number in range(len(measure.levels), 6)), ""]
        unit, scale = self._reported()
        return {
            "row": self._rows,
            "PARAMCD": np.full(len(grade), measure.code, dtype=object),
            "AVAL": results.value * scale,
            "AVALU": unit,
            "ABLFL": text_array(["N", "Y"])[self._is_baseline.astype(int)],
            "BASE": results.baseline * scale,
            "GRADE": grade,
            "AVALCAT": text_array(levels)[np.nan_to_num(grade, nan=-1).astype(int)],
        }

    def _reported(self) -> tuple[Array, Array]:
        """Each result's unit in the dataset, and the factor that puts it there."""
        recorded, wanted = self._results.unit, self._dataset.report_in.get(self._code)
        if wanted is None:
            return recorded, np.ones(len(recorded))
        factors = {unit: units.factor(self._code, unit, wanted) or np.nan for unit in set(recorded)}
        scale = np.array([factors[unit] for unit in recorded], dtype=float)
        message = f"cannot be converted to {wanted}, in which {self._code} is summarized"
        self._query(np.isnan(scale) & ~np.isnan(self._results.value), "LBSTRESU", message, refuse=True)
        return np.full(len(recorded), wanted, dtype=object), scale

    def _check(self, measure: LabMeasure, grade: Array, computed: Array) -> None:
        results = self._results
        if measure.units:
            known = {units.spelling(unit) for unit in measure.units}
            unknown = np.isin(results.unit, [unit for unit in set(results.unit) if units.spelling(unit) not in known])
            message = f"is not a known unit of {self._code}; expected one of: {'; '.join(measure.units)}"
            self._query(computed & unknown, "LBSTRESU", message, refuse=True)
            normal = (results.value >= results.low) & (results.value <= results.high)
            message = "is within its normal range, yet has grade 3 or 4 in this unit; check the unit"
            self._query(computed & normal & (grade >= 3), "LBSTRESN", message)
        if any(ladder.of == BASELINE for ladder in measure.ladders):
            message = f"cannot be converted to the unit of the baseline {self._code}; expected that unit"
            self._query(computed & self._unlike_baseline, "LBSTRESU", message, refuse=True)
        limit = "LBSTNRHI" if measure.direction == HIGH else "LBSTNRLO"
        self._query(computed & np.isnan(grade), limit, "is missing, so this result has no grade or class")

    def _site_grade(self, measure: LabMeasure, by_site: Array) -> Array:
        """A site's grade has no direction; the result's side of its normal range gives it one."""
        results, grade = self._results, self._column("LBTOXGR")
        above, below = results.value > results.high, results.value < results.low
        two_sided = sum(it.test == self._code and bool(it.version) for it in self._dataset.measures) > 1
        unplaced = two_sided & (grade > 0) & ~above & ~below
        self._query(by_site & unplaced, "LBTOXGR", "is not used: the result is neither above nor below a normal limit")
        return np.select([unplaced, below if measure.direction == HIGH else above], [np.nan, 0], grade)

    def _value(self) -> Array:
        value, text = self._column("LBSTRESN"), self._column("LBSTRESC")
        if self._code != DIPSTICK:
            unread = np.isnan(value) & (text != "")
            value[unread] = [beyond_bound(entry) for entry in text[unread]]
            self._query(unread & ~np.isnan(value), "LBSTRESC", BOUND_QUERY)
            self._query(unread & np.isnan(value), "LBSTRESC", "has no number in LBSTRESN, so it was not graded")
            return value
        read = np.array([_DIPSTICK.get(entry.casefold().replace(" ", ""), np.nan) for entry in text], dtype=float)
        unread = np.isnan(read) & ((text != "") | ~np.isnan(value))
        self._query(unread, "LBSTRESC", "is no dipstick result; expected Negative, Trace, or 1+ to 4+", refuse=True)
        return read

    def _column(self, name: str) -> Array:
        return self._on(self._dataset.results[name])

    def _on(self, variable: Variable) -> Array:
        return self._study.on(self._dataset.results, variable).data[self._rows]

    def _query(self, marked: Array, column: str, message: str, *, refuse: bool = False) -> None:
        table = self._dataset.results
        rows = np.zeros(len(self._study.subject_of(table)), dtype=bool)
        rows[self._rows[marked]] = True
        self._study.query(table, rows, message, column=table[column], refuse=refuse)
