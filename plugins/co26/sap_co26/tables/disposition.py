"""Section 7.7.4: deaths on treatment, and drugs stopped for adverse events."""

from sap_co26.derivations import DEATH
from sap_co26.disposition import DIED_ON_TREATMENT
from sap_co26.exposure.doses import LAST_DOSE
from sap_co26.inputs import DD, DRUGS, EOT, EOTAE, TX
from sap_co26.other_therapy import on_supportive_care_report
from sap_co26.tables.layouts import on_durva_treme
from sapkit.outputs import Count, Counts
from sapkit.plan import Output, latest

_LAST_STUDY_DRUG = latest(LAST_DOSE, TX["TXSTDTC"].where(on_supportive_care_report(*DRUGS)).max())
_EARLY_DEATH = DIED_ON_TREATMENT | (DEATH <= _LAST_STUDY_DRUG + 28)


ALL: list[Output] = [
    on_durva_treme(
        "T57",
        "Deaths on treatment or within 4 weeks of the last dose",
        section="7.7.4",
        rows=[
            Count("Patients who died during or within 4 weeks of the last treatment", _EARLY_DEATH),
            Counts(DD["DDORRES"], where=_EARLY_DEATH, show="n"),
        ],
    ),
    on_durva_treme(
        "T58",
        "Adverse events leading to discontinuation",
        section="7.7.4",
        rows=[
            Count(
                f"Discontinued {name.lower()} for adverse events",
                (EOT["EXTRT"] == drug) & (EOT["REASON"] == "TOXICITY"),
                [Counts(EOTAE["AEDECOD"], "", where=EOTAE["EXTRT"] == drug, show="n")],
            )
            for drug, name in DRUGS.items()
        ],
        footnotes=["From End of Treatment Reports whose reason is adverse events related to protocol therapy."],
    ),
]
