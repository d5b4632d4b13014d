"""Section 7.5: extent of exposure."""

from functools import partial

from sap_co26 import readings
from sap_co26.disposition import ENDINGS
from sap_co26.exposure import modifications
from sap_co26.exposure.doses import ADEX, CYCLES, DRUG, INFUSED
from sap_co26.exposure.modifications import reason_in_cycle
from sap_co26.inputs import DRUGS, EX
from sap_co26.populations import WAS_TREATED
from sap_co26.tables.layouts import on_durva_treme
from sapkit.outputs import By, Count, Counts, Section, Summary, intensity_bands
from sapkit.plan import Output, Variable

_with_summary = partial(on_durva_treme, readings=[readings.CROSSOVER, readings.CONTINUOUS])
_BY_DRUG = By(ADEX["EXTRT"])
_OF_DOSES = ("n", "mean (sd)", "se", "median", "range")


def _modified(label: str, happened: Variable, reason: str) -> Count:
    return Count(label, happened, [Counts(reason_in_cycle(reason), "Reason")])


ALL: list[Output] = [
    on_durva_treme(
        "T23",
        "Number of patients by cycle",
        section="7.5.1",
        rows=[Counts(EX["VISITNUM"].as_category(), where=INFUSED)],
    ),
    _with_summary(
        "T24",
        "Number of cycles of protocol therapy per patient",
        section="7.5.1",
        rows=[Summary(CYCLES, "n", "mean (se)", "median", "range")],
    ),
    _with_summary(
        "T25",
        "Total treatment duration",
        section="7.5.1",
        columns=_BY_DRUG,
        rows=[Summary(ADEX["WEEKS"], "n", "mean (se)", "median", "range", digits=1)],
    ),
    on_durva_treme(
        "T26",
        "Compliance with administration",
        section="7.5.2",
        rows=[
            Section(
                f"All {name.lower()} administrations according to protocol",
                [Counts(modifications.COMPLIANCE, "", where=DRUG == drug)],
                among=WAS_TREATED,
            )
            for drug, name in DRUGS.items()
        ],
        footnotes=["A patient who had only the other drug counts as No."],
    ),
    on_durva_treme(
        "T27",
        "Dose reduction, omission or delay, and IV rate decrease and infusion interruption",
        section="7.5.2",
        columns=By(DRUG, EX["EXTRT"]),
        footnotes=["A patient may have more than one reason."],
        rows=[
            _modified("At least one dose reduction", modifications.REDUCED, "EXADJ"),
            Count(
                "At least one dose omission",
                modifications.EVER_OMITTED,
                [
                    Counts(reason_in_cycle("EXADJ"), "Reason", where=modifications.OMITTED),
                    Count("No record of it in a cycle of the other drug", modifications.OMITTED_WITH_NO_ROW),
                ],
            ),
            _modified("At least one dose delay", modifications.DELAYED, "DELAYRS"),
            _modified("IV rate decrease and infusion interruption", modifications.INTERRUPTED, "INTERRRS"),
        ],
    ),
    _with_summary(
        "T28",
        "Cumulative dose",
        section="7.5.3",
        columns=_BY_DRUG,
        rows=[Summary(ADEX["CUMDOSE"], *_OF_DOSES, label="Cumulative dose per patient (mg)")],
    ),
    _with_summary(
        "T29",
        "Dose intensity",
        section="7.5.3",
        columns=_BY_DRUG,
        rows=[Summary(ADEX["INTENS"], *_OF_DOSES, label="Dose intensity per patient (mg/week)", digits=1)],
    ),
    on_durva_treme(
        "T30", "Relative dose intensity", section="7.5.3", columns=_BY_DRUG, rows=[intensity_bands(ADEX["RELINT"])]
    ),
    on_durva_treme(
        "T31",
        "Off-treatment summary",
        section="7.5.4",
        columns=By(ENDINGS["EXTRT"]),
        rows=[
            Count("Patients off treatment", ENDINGS["OFF"] == "Y"),
            Counts(ENDINGS["REASON"], where=ENDINGS["OFF"] == "Y", show="n"),
        ],
    ),
]
