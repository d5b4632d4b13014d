"""The laboratory analysis dataset: each result in each of its classes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sapkit.derive.labs import units
from sapkit.derive.labs.ctcae import BASELINE, HIGH
from sapkit.derive.labs.measures import LabMeasure, LabResults
from sapkit.derive.labs.results import TestRecords
from sapkit.errors import PlanError
from sapkit.evaluate.grouping import pick, ranks
from sapkit.evaluate.study import Study
from sapkit.evaluate.values import Array, MadeFrom, Rows, Values, text_array
from sapkit.plan import EVERYONE, Category, Dataset, Date, Number, Reading, Text, Variable, YesNo
from sapkit.plan.expression import Phrase
from sapkit.plan.node import Node

# The options of a reading that sets `site_grades`.
GRADE_SOURCES = {
    "computed": "Grades are computed from the results and their normal limits.",
    "site": "The site's grade (LBTOXGR) is used where there is one; the others are computed.",
}
NOBODY = ~EVERYONE


def creatinine_reading(section: str) -> Reading:
    """Declares the setting for `rise_needs_high`, which its option "above-normal" asks for."""
    return Reading(
        "creatinine-rise",
        section,
        "open",
        plan="Creatinine is graded by CTCAE.",
        done="A rise to over 1.5 times the baseline is grade 2 or more under either setting.",
        brief="Creatinine is also graded by its rise from the baseline.",
        why="As version 4.03 is printed, any rise over the baseline is grade 1, even within the normal range.",
        options={
            "any-rise": "Any rise over the baseline is grade 1.",
            "above-normal": "Grade 1 needs a value above the upper limit of normal.",
        },
    )


class LabGrades(Dataset):
    """A row for each result and measure: PARAMCD, ADT, AVAL, AVALU, ABLFL, BASE, GRADE, AVALCAT and `carry`.
    MINGRADE and MAXGRADE are the grades that it could have, which differ where a limit is missing.

    `results` is a table from `sdtm.laboratory`, and `baseline` marks each test's baseline record in it. Some CTCAE
    grades need a clinical fact, which holds only where `symptomatic`, `anticoagulated` or `fasting` says so. Where
    `site_grades` holds, a grade recorded in LBTOXGR replaces the computed one. `report_in` gives the unit of each
    test whose values are summarized; its AVAL and BASE are converted to that. Where `rise_needs_high` holds, a
    rise in creatinine is grade 1 only above the normal limit. Where `correct_calcium` does, calcium is corrected for
    albumin before it is graded.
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
        rise_needs_high: Variable = NOBODY,
        correct_calcium: Variable = NOBODY,
    ) -> None:
        super().__init__(name, "Laboratory results and their grades", carry)
        self.measures = list(dict.fromkeys(measures))
        if twice := [code for code, count in Counter(it.code for it in self.measures).items() if count > 1]:
            raise PlanError(f"{name} has two measures with the code {twice[0]}.")
        self.results, self.baseline, self.site_grades, self.carry = results, baseline, site_grades, carry
        fasting = results["LBFAST"] == "Y" if fasting is None else fasting
        self.facts = {"symptomatic": symptomatic, "anticoagulated": anticoagulated, "fasting": fasting}
        self.report_in, self._readings = report_in or {}, readings
        self.rise_needs_high, self.correct_calcium = rise_needs_high, correct_calcium
        columns = [
            Category("PARAMCD", "Measure", {measure.code: measure.label for measure in self.measures}),
            Date("ADT", "Date of the sample"),
            Number("AVAL", "Result"),
            Text("AVALU", "Unit"),
            YesNo("ABLFL", "The baseline record"),
            Number("BASE", "Baseline result, in this result's unit"),
            Number("GRADE", "Grade, or the number of the class from 0"),
            Text("AVALCAT", "Class"),
            Number("MINGRADE", "Lowest possible grade"),
            Number("MAXGRADE", "Highest possible grade"),
        ]
        self._declare(columns, one_per_subject=False)

    def needs(self) -> Iterable[Node | str]:
        settings = [self.site_grades, self.rise_needs_high, self.correct_calcium, *self.facts.values()]
        return [self.results, self.baseline, *settings, *self.carry, *self._readings]

    def derived_as(self) -> tuple[Phrase, Mapping[str, Variable | Phrase]]:
        source = self.results
        options = {
            "the site's grade is used where {site}": self.site_grades,
            "a rise in creatinine is grade 1 only above the normal limit where {rise}": self.rise_needs_high,
            "calcium is first corrected for albumin where {calcium}": self.correct_calcium,
            **{
                f"the subject counts as {name} where {{{name}}}": it
                for name, it in self.facts.items()
                if self._asks(name)
            },
        }
        grade = "; ".join(
            [
                "the highest class whose limit the result has passed, or missing if that is in doubt",
                *(text for text, it in options.items() if it is not NOBODY),
            ]
        )
        converted = ", ".join(f"{test} to {unit}" for test, unit in self.report_in.items())
        converted = converted and f"; converted for {converted}"
        columns: dict[str, Variable | Phrase] = {
            "PARAMCD": Phrase(
                "each measure of {test}: {measures}",
                test=source["LBTESTCD"],
                measures="; ".join(f"{it.code} ({it.scale})" for it in self.measures),
            ),
            "ADT": source["LBDTC"],
            "AVAL": Phrase(
                "{number}, or else the number, bound or dipstick reading in {text}{converted}",
                number=source["LBSTRESN"],
                text=source["LBSTRESC"],
                converted=converted,
            ),
            "AVALU": Phrase(
                "{unit}, or else the one unit that fits the normal range; or the unit of the conversion",
                unit=source["LBSTRESU"],
            ),
            "ABLFL": self.baseline,
            "BASE": Phrase("on the test's later records, AVAL where ABLFL is Y; of two, the higher"),
            "GRADE": Phrase(
                grade, site=self.site_grades, rise=self.rise_needs_high, calcium=self.correct_calcium, **self.facts
            ),
            "AVALCAT": Phrase("the name of GRADE"),
            "MINGRADE": Phrase("the lowest GRADE that any value of a missing limit would give"),
            "MAXGRADE": Phrase("the highest GRADE that any value of a missing limit would give"),
        }
        return Phrase("one for each {source} record and each measure of its test", source=source), columns | {
            it.name: it for it in self.carry
        }

    def _asks(self, fact: str) -> bool:
        return any(ladder.when == fact for measure in self.measures for ladder in measure.ladders)

    def compute(self, study: Study) -> Rows:
        source: Rows = study[self.results]
        codes = text_array([code.upper() for code in source.columns["LBTESTCD"].data])
        records = {it: TestRecords(study, self.results, it, codes == it) for it in {it.test for it in self.measures}}
        albumin = None
        if study[self.correct_calcium].data.any():
            albumin = records.get("ALB") or TestRecords(study, self.results, "ALB", codes == "ALB")
        tests = {code: _Test(study, self, own, albumin if code == "CA" else None) for code, own in records.items()}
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
        origin = None if source.origin is None else source.origin[row]
        return Rows(source.subject[row], columns, source.file, origin, MadeFrom(self.results, row))


class _Test:
    """The records of one test, with their baselines."""

    def __init__(self, study: Study, dataset: LabGrades, records: TestRecords, albumin: TestRecords | None) -> None:
        self._dataset, self._records, self._code, self._query = dataset, records, records.code, records.query
        value, unit, high, subject, day = records.value, records.unit, records.high, records.subject, records.day
        self._is_baseline = records.on(dataset.baseline)
        chosen = pick(subject, len(study.subjects), self._is_baseline & ~np.isnan(value), -value)[subject]
        rival = self._is_baseline & (value < value[chosen])
        self._query(
            rival, "LBSTRESN", "is one of two baseline results; the higher is the baseline, the worse is tabled"
        )

        later = (chosen >= 0) & ~self._is_baseline & ~(day < day[chosen])
        pairs = list(zip(unit[chosen], unit, strict=True))
        factors = {pair: units.factor(self._code, *pair) or np.nan for pair in set(pairs)}
        baseline = np.where(later, value[chosen] * np.array([factors[pair] for pair in pairs]), np.nan)
        self._unlike_baseline = later & np.isnan(baseline) & ~np.isnan(value)
        self._has_units = (unit != "") & (unit[chosen] != "")
        abnormal = later & (value[chosen] > high[chosen])
        facts = {name: records.on(fact) for name, fact in dataset.facts.items()}
        facts |= {"abnormal baseline": abnormal, "normal baseline": ~abnormal}
        facts["any rise"] = ~records.on(dataset.rise_needs_high)
        self._results = LabResults(value, unit, records.low, high, baseline, facts)
        self._for_grading = self._results if albumin is None else replace(self._results, value=self._corrected(albumin))

    def _corrected(self, albumin: TestRecords) -> Array:
        """Calcium, plus 0.8 mg/dL for each g/dL by which that day's albumin is under 4."""
        records, wanted = self._records, self._records.on(self._dataset.correct_calcium)
        levels = albumin.value * albumin.factors_to("g/dL")
        found = sorted(zip(levels.tolist(), albumin.subject.tolist(), albumin.day.tolist(), strict=True))
        of_day = {(subject, day): level for level, subject, day in found if level == level}
        own = np.array(
            [of_day.get(it, np.nan) for it in zip(records.subject.tolist(), records.day.tolist(), strict=True)]
        )
        rise = 0.8 * np.maximum(4 - own, 0) / records.factors_to("mg/dL")
        lacking = wanted & np.isnan(rise) & ~np.isnan(records.value)
        self._query(lacking, "LBSTRESN", "has no albumin of the same day, so this calcium was graded as recorded")
        return records.value + np.where(wanted & ~lacking, rise, 0)

    def graded(self, measure: LabMeasure) -> dict[str, Array]:
        results, records, (least, most) = self._results, self._records, measure.class_range(self._for_grading)
        grade = np.where(least == most, least, np.nan)
        by_site = records.on(self._dataset.site_grades) & ~np.isnan(records.column("LBTOXGR")) & bool(measure.version)
        self._check(measure, grade, ~by_site & ~np.isnan(results.value))
        site = self._site_grade(measure, by_site)
        grade, least, most = (np.where(by_site, site, it) for it in (grade, least, most))
        levels = [*measure.levels, *(f"Grade {number}" for number in range(len(measure.levels), 6)), ""]
        unit, scale = self._reported()
        return {
            "row": records.rows,
            "PARAMCD": np.full(len(grade), measure.code, dtype=object),
            "AVAL": results.value * scale,
            "AVALU": unit,
            "ABLFL": text_array(["N", "Y"])[self._is_baseline.astype(int)],
            "BASE": results.baseline * scale,
            "GRADE": grade,
            "AVALCAT": text_array(levels)[np.nan_to_num(grade, nan=-1).astype(int)],
            "MINGRADE": least,
            "MAXGRADE": most,
        }

    def _reported(self) -> tuple[Array, Array]:
        """Each result's unit in the dataset, and the factor that puts it there."""
        recorded, wanted = self._results.unit, self._dataset.report_in.get(self._code)
        if wanted is None:
            return recorded, np.ones(len(recorded))
        scale = self._records.factors_to(wanted)
        lost = np.isnan(scale) & ~np.isnan(self._results.value)
        message = f"cannot be converted to {wanted}, in which {self._code} is summarized"
        self._query(lost & (recorded != ""), "LBSTRESU", message, refuse=True)
        self._query(lost & (recorded == ""), "LBSTRESU", "is missing, so this value is in no summary")
        return np.full(len(recorded), wanted, dtype=object), scale

    def _check(self, measure: LabMeasure, grade: Array, computed: Array) -> None:
        results = self._results
        no_unit = (results.unit == "") & bool(measure.units)
        if measure.units:
            known = {"", *map(units.spelling, measure.units)}
            unknown = np.isin(results.unit, [unit for unit in set(results.unit) if units.spelling(unit) not in known])
            message = f"is not a known unit of {self._code}; expected one of: {'; '.join(measure.units)}"
            self._query(computed & unknown, "LBSTRESU", message, refuse=True)
            self._query(computed & no_unit & np.isnan(grade), "LBSTRESU", "is missing, so this result has no grade")
            normal = (results.value >= results.low) & (results.value <= results.high)
            message = "is within its normal range, yet has grade 3 or 4 in this unit; that grade was used"
            self._query(computed & normal & (grade >= 3), "LBSTRESN", message)
        if any(ladder.of == BASELINE for ladder in measure.ladders):
            unlike = computed & self._unlike_baseline
            message = f"cannot be converted to the unit of the baseline {self._code}; expected that unit"
            self._query(unlike & self._has_units, "LBSTRESU", message, refuse=True)
            message = "is missing here or at baseline, so this result was graded without its baseline"
            self._query(unlike & ~self._has_units, "LBSTRESU", message)
        limit = "LBSTNRHI" if measure.direction == HIGH else "LBSTNRLO"
        self._query(computed & ~no_unit & np.isnan(grade), limit, "is missing, so this result has no grade or class")

    def _site_grade(self, measure: LabMeasure, by_site: Array) -> Array:
        """A site's grade has no direction; the result's side of its normal range gives it one."""
        results, grade = self._results, self._records.column("LBTOXGR")
        above, below = results.value > results.high, results.value < results.low
        two_sided = sum(it.test == self._code and bool(it.version) for it in self._dataset.measures) > 1
        unplaced = two_sided & (grade > 0) & ~above & ~below
        self._query(by_site & unplaced, "LBTOXGR", "is not used: the result is neither above nor below a normal limit")
        return np.select([unplaced, below if measure.direction == HIGH else above], [np.nan, 0], grade)
