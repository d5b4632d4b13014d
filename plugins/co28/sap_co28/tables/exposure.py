"""Section 7.4: exposure to neoadjuvant chemotherapy."""

from functools import partial

from sap_co28.exposure import ADDOSE, ADREG, GIVEN, REGIMEN, drug_in_regimen
from sap_co28.inputs import EX, MOD, OFF
from sap_co28.populations import TREATED
from sap_co28.tables.rows import described
from sapkit.outputs import By, Count, Counts, Summary, Table, intensity_bands
from sapkit.plan import Output

_by_regimen = partial(Table, population=TREATED, section="7.4.1", columns=By(ADREG["EXTRT"], REGIMEN))
_by_drug = partial(Table, population=TREATED, section="7.4.3", columns=By(ADDOSE["EXTRT"], drug_in_regimen(MOD)))
_LINES = ("n", "mean (sd)", "se", "median", "range")

ALL: list[Output] = [
    _by_regimen(
        "T15", "Number of patients by cycle of chemotherapy", rows=[Counts(EX["VISITNUM"].as_category(), where=GIVEN)]
    ),
    _by_regimen("T16", "Number of cycles of chemotherapy per patient", rows=[described(ADREG["CYCLES"])]),
    _by_regimen("T17", "Total duration of chemotherapy", rows=[described(ADREG["WEEKS"], 1)]),
    _by_drug(
        "T18",
        "Patients with modifications of chemotherapy",
        section="7.4.2",
        rows=[
            Count("Any modification", MOD.records, [Counts(MOD["VISITNUM"].as_category("Cycle "), "")]),
            Counts(
                MOD["TYPE"],
                "At least one cycle with",
                rows=[
                    Counts(MOD["REASON"].named("REASON", "Reason"), ""),
                    Counts(MOD["VISITNUM"].as_category("Cycle "), ""),
                ],
            ),
        ],
        footnotes=["Each type is broken down by reason and then by cycle. A patient may be in several rows."],
    ),
    _by_drug(
        "T19",
        "Cumulative dose",
        rows=[Summary(ADDOSE["CUMDOSE"], *_LINES, label="Cumulative dose per patient (mg/m²)")],
    ),
    _by_drug(
        "T20",
        "Actual dose intensity",
        rows=[Summary(ADDOSE["INTENS"], *_LINES, label="Dose intensity (mg/m²/week)", digits=1)],
    ),
    _by_drug("T21", "Relative dose intensity", rows=[intensity_bands(ADDOSE["RELINT"])]),
    Table(
        "T22",
        "Off neoadjuvant chemotherapy",
        section="7.4.4",
        population=TREATED,
        rows=[Count("Patients off chemotherapy", OFF.exists(), [Counts(OFF["REASON"], show="n")])],
    ),
]
