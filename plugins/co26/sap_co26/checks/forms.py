"""Sections 6 and 7.8: records whose form or wording is at odds with the patient's treatment."""

from sap_co26.derivations import RANDOMIZATION
from sap_co26.exposure.doses import INFUSED
from sap_co26.inputs import BSC, BY_FORM, DM, DRUGS, DURVA_TREME, PROG, RS, TX
from sap_co26.other_therapy import DRUG_NAMES, IS_THERAPY, on_supportive_care_report
from sap_co26.populations import ARM_RECEIVED, WAS_TREATED
from sap_co26.time_points import on_treatment
from sapkit.plan import Check, Variable, query, query_missing, uncut

_NEVER_TREATED = ~uncut(WAS_TREATED)
_PROGRESSION = PROG["PROGDTC"].min()
_UNCODED, _ON_BSC = TX["STUDYDRG"].is_missing(), TX["FORM"] == "BSC"
_STUDY_DRUG = on_supportive_care_report(*DRUGS)
_MENTIONED = TX["TXTRT"].contains("durva", "treme", *(name for names in DRUG_NAMES.values() for name in names))


def _once(form: Variable, message: str, where: Variable) -> Check:
    """Every report of that kind has the same fault, so the first record stands for them."""
    return query(form, message, where.first_record(per=[form]))


def _against_treatment(form: Variable) -> list[Check]:
    return [
        _once(
            form,
            "is a report on treatment, but EX has no dose, so the patient counts as never treated",
            (on_treatment(form) | ((form == "BSC") & (DM["ARM"] == DURVA_TREME))) & _NEVER_TREATED,
        ),
        _once(
            form,
            "is a Best Supportive Care Report, but SV has none, so the patient counts as never treated and "
            "is in no safety table; add the report to SV",
            (form == "BSC") & (DM["ARM"] == BSC) & _NEVER_TREATED,
        ),
        _once(
            form,
            "is a report on study drug, but EX has no dose, so the patient stays on BSC for safety",
            on_treatment(form) & (uncut(ARM_RECEIVED) == BSC),
        ),
        _once(
            form,
            "is a report of the BSC arm, but DM has the other; its records do not count as on treatment",
            (form == "BSC") & (DM["ARM"] == DURVA_TREME) & WAS_TREATED,
        ),
    ]


ALL = [
    *(check for table in BY_FORM for check in _against_treatment(table["FORM"])),
    query(
        RS["RSSTRESC"],
        "is from a report on treatment, but EX has no dose and SV no report of supportive care on "
        "BSC, so the patient counts as never treated",
        (RS.records & _NEVER_TREATED).first_record(per=[RS.records]),
    ),
    query(
        TX["TXTRT"],
        "names a study drug, so the patient counts under DURVA+TREME for safety; confirm it in STUDYDRG",
        _STUDY_DRUG & _UNCODED & ~INFUSED.any(),
    ),
    query(
        TX["TXTRT"],
        "may be a study drug on BSC; the safety arm was not changed. Say in STUDYDRG whether it is one",
        _ON_BSC & _UNCODED & ~_STUDY_DRUG & (_MENTIONED | (TX["TXCAT"] == "Immunotherapy")),
    ),
    query(
        TX["TXTRT"],
        "may be protocol treatment, which belongs in EX; it counts as other anti-cancer therapy",
        on_treatment(TX["FORM"]) & (_MENTIONED | TX["STUDYDRG"].is_in(*DRUGS, "BOTH")),
    ),
    query(TX["TXSTDTC"], "is missing, as are a drug and a definite type, so this is no therapy", ~IS_THERAPY),
    query_missing(TX["TXSTDTC"], "this therapy does not count in the PFS sensitivity analyses", IS_THERAPY),
    query(TX["TXSTDTC"], "is before randomization; it counts in Table 60 by its form", TX["TXSTDTC"] < RANDOMIZATION),
    query(
        TX["TXSTDTC"],
        "is after progression in PROG, but its form puts it before progression in Table 60",
        ~TX["FORM"].is_in("SHORT", "MINIMAL") & (TX["TXSTDTC"] > _PROGRESSION),
    ),
    query(
        TX["TXSTDTC"],
        "is before progression in PROG, as the sensitivity analyses take it, but its form puts it after in Table 60",
        (TX["FORM"] == "SHORT") & (TX["TXSTDTC"].latest_possible() < PROG["PROGDTC"].earliest_possible().min()),
    ),
]
