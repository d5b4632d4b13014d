"""The input tables that trials share, under SDTM's names. A plugin supplies its own levels and `extra` columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sapkit.data.meddra import SYSTEM_ORGAN_CLASSES
from sapkit.instruments import Instrument
from sapkit.plan import Category, Column, Date, Input, Number, Text, Variable

__all__ = [
    "OFF_TREATMENT",
    "adverse_events",
    "death_details",
    "demographics",
    "disposition",
    "exposure",
    "follow_up",
    "has_left",
    "laboratory",
    "medical_history",
    "medications",
    "other_therapy",
    "questionnaires",
    "relation",
    "smoking",
    "violations",
    "visits",
    "vital_signs",
]

Levels = Sequence[str] | Mapping[str, str]

# The Canadian Cancer Trials Group's reasons for the end of protocol therapy.
OFF_TREATMENT = {
    "COMPLETED": "Treatment completed",
    "PROGRESSION": "Progressive disease (objective)",
    "SYMPTOMATIC": "Symptomatic progression",
    "ILLNESS": "Intercurrent illness: adverse events unrelated to treatment",
    "TOXICITY": "Adverse events related to protocol therapy",
    "REFUSAL": "Patient refusal (not related to adverse event)",
    "DEATH": "Death",
    "OTHER": "Other reason",
}
RACES = {
    "WHITE": "White",
    "BLACK OR AFRICAN AMERICAN": "Black or African American",
    "ASIAN": "Asian",
    "AMERICAN INDIAN OR ALASKA NATIVE": "American Indian or Alaska Native",
    "NATIVE HAWAIIAN OR OTHER PACIFIC ISLANDER": "Native Hawaiian or other Pacific Islander",
    "MULTIPLE": "Multiple",
    "OTHER": "Other",
    "NOT REPORTED": "Not reported",
    "UNKNOWN": "Unknown",
}


def _form(forms: Levels) -> list[Column]:
    return [Category("FORM", "Case report form", forms, required=True)] if forms else []


def relation(name: str, cause: str) -> Category:
    """An extra column of AE: how likely it is that `cause` led to the event."""
    codes = {"1": "Unrelated", "2": "Unlikely", "3": "Possible", "4": "Probable", "5": "Definite"}
    return Category(name, f"Relation to {cause}", codes)


def demographics(
    arms: Levels = (),
    extra: Sequence[Column] = (),
    *,
    without: Sequence[str] = (),
    ages: tuple[float, float] = (0, 105),
) -> Input:
    """DM: one row for each subject. `without` names the usual columns that the plan does not use.

    `ages` are the plausible ones.
    """
    columns = [
        *([Category("ARM", "Treatment arm", arms, required=True)] if arms else []),
        Text("SITEID", "Centre", typical=[f"Centre {number:02}" for number in range(1, 13)]),
        Number("AGE", "Age (years)", low=0, high=120, typical=(64, 10), plausible=ages),
        Category("SEX", "Gender", {"F": "Female", "M": "Male"}, typical=(2, 3)),
        Category("RACE", "Race", RACES, typical=(78, 5, 10, 1, 1, 1, 1, 2, 1)),
        Date("DTHDTC", "Date of death", blank_means="not known to have died"),
    ]
    columns = [column for column in columns if column.name not in without]
    return Input("DM", "Demographics", [*columns, *extra], one_per_subject=True)


def death_details(causes: Levels, extra: Sequence[Column] = ()) -> Input:
    """DD: the cause of each death. Its date is DM's DTHDTC."""
    columns = [Category("DDORRES", "Cause of death", causes)]
    return Input("DD", "Death details", [*columns, *extra], one_per_subject=True)


def disposition(events: Levels, extra: Sequence[Column] = ()) -> Input:
    """DS: how and when follow-up ended early."""
    columns = [Category("DSDECOD", "Disposition event", events, required=True), Date("DSSTDTC", "Date of the event")]
    return Input("DS", "Disposition", [*columns, *extra])


def visits(forms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """SV: one row for each attendance or contact."""
    columns = [*_form(forms), Date("SVSTDTC", "Date of attendance or last contact")]
    return Input("SV", "Visits and contacts", [*columns, *extra])


def exposure(drugs: Levels, extra: Sequence[Column] = ()) -> Input:
    """EX: one row for each administration."""
    columns = [
        Category("EXTRT", "Drug", drugs, required=True),
        Number("VISITNUM", "Cycle", low=1, whole=True, if_missing="this dose is in no cycle"),
        Date("EXSTDTC", "Date given", ends="EXENDTC" * any(it.name == "EXENDTC" for it in extra)),
        Number("EXDOSE", "Dose given (mg); 0 if omitted", low=0, if_missing="this dose is of unknown size"),
    ]
    return Input("EX", "Study drug administration", [*columns, *extra], results=["EXDOSE", "EXSTDTC"])


def adverse_events(forms: Levels = (), extra: Sequence[Column] = (), *, meddra: bool = False) -> Input:
    """AE: one row for each event, each time that it is reported. With `meddra`, terms have their class and code."""
    classes = Category("AEBODSYS", "System organ class", SYSTEM_ORGAN_CLASSES)
    columns = [
        *_form(forms),
        classes if meddra else Text("AEBODSYS", "Category or body system"),
        Text("AEDECOD", "Event term", topic=True, if_missing="this event is counted under Missing"),
        *([Number("AEPTCD", "Preferred term code", low=0, whole=True)] if meddra else []),
        Date("AESTDTC", "Date of onset", optional=True, often_blank=bool(forms)),
        Number("AETOXGR", "CTCAE grade", low=0, high=5, whole=True),
    ]
    return Input("AE", "Adverse events", [*columns, *extra], nothing_if={"AETOXGR": ["0"]})


def laboratory(forms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """LB: one row for each result. Its normal limits are in its own unit."""
    columns = [
        *_form(forms),
        Text("LBTESTCD", "Test code", required=True),
        Number("LBSTRESN", "Result", bounds=True),
        Text("LBSTRESC", "Result as text; needed for a urine dipstick", optional=True),
        Text("LBSTRESU", "Unit"),
        Number("LBSTNRLO", "Lower limit of normal", bounds=True),
        Number("LBSTNRHI", "Upper limit of normal", bounds=True),
        Category("LBFAST", "Fasting", {"Y": "Yes", "N": "No", "U": "Unknown"}, optional=True),
        Number("LBTOXGR", "CTCAE grade recorded by the site", low=0, high=5, whole=True, optional=True),
        Date("LBDTC", "Date of the sample"),
    ]
    return Input("LB", "Laboratory results", [*columns, *extra], results=["LBSTRESN", "LBSTRESC", "LBTOXGR"])


def vital_signs(
    tests: Levels,
    forms: Levels = (),
    extra: Sequence[Column] = (),
    *,
    plausible: Mapping[str, tuple[float, float]] | None = None,
) -> Input:
    """VS: one row for each measurement, in the unit that its test's label states. `plausible` has each test's range."""
    columns = [
        *_form(forms),
        Category("VSTESTCD", "Test", tests, required=True, others_unused=True),
        Number("VSSTRESN", "Result", low=0, plausible_by=("VSTESTCD", plausible) if plausible else None),
        Date("VSDTC", "Date measured"),
    ]
    return Input("VS", "Vital signs", [*columns, *extra], results=["VSSTRESN"])


def medications(forms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """CM: one row for each concomitant medication."""
    columns = [
        *_form(forms),
        Text("CMTRT", "Medication", topic=True, if_missing="this medication is counted without its name"),
        Date("CMSTDTC", "Date started", ends="CMENDTC", often_blank=bool(forms)),
        Date("CMENDTC", "Date stopped", blank_means="not known to have stopped"),
    ]
    return Input("CM", "Concomitant medications", [*columns, *extra])


def medical_history(forms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """MH: one row for each medical problem."""
    term = Text("MHTERM", "Medical problem", topic=True, if_missing="this problem is counted without its name")
    return Input("MH", "Medical problems", [*_form(forms), term, *extra])


def other_therapy(forms: Levels = (), extra: Sequence[Column] = ()) -> Input:
    """TX: one row for each anti-cancer treatment that is not the trial's. SDTM splits these between CM and PR."""
    kinds = [
        "Chemotherapy",
        "Radiotherapy",
        "Hormonal therapy",
        "Immunotherapy",
        "Biologic therapy",
        "Surgery",
        "Other",
    ]
    columns = [
        *_form(forms),
        Category(
            "TXCAT",
            "Type of treatment",
            kinds,
            topic=True,
            rare=["Surgery"],
            if_missing="this treatment is counted without its type",
        ),
        Text("TXTRT", "Drug"),
        Date("TXSTDTC", "Date started"),
    ]
    return Input("TX", "Other anti-cancer treatment", [*columns, *extra])


def smoking(extra: Sequence[Column] = ()) -> Input:
    """SMOKE: the tobacco history at baseline, which SDTM spreads over SU."""
    answers = {"Y": "Yes", "N": "No", "U": "Unknown"}
    columns = [
        Category("EVER", "Ever smoked any tobacco product", answers),
        Category("CURRENT", "Current smoker", answers),
        Number("CURCIGS", "Current average cigarettes per day", low=0, high=200, plausible=(None, 80)),
        Number("STARTAGE", "Age when cigarette smoking began", low=0, high=120, plausible=(6, 70)),
        Date("QUITDTC", "Date of quitting"),
        Number("YEARS", "Number of years smoked cigarettes", low=0, high=100, plausible=(None, 80)),
        Number("AVGCIGS", "Average number of cigarettes per day", low=0, high=200, plausible=(None, 80)),
    ]
    return Input("SMOKE", "Tobacco smoking history at baseline", [*columns, *extra], one_per_subject=True)


def violations() -> Input:
    """DV: one row for each major protocol violation."""
    return Input("DV", "Major protocol violations", [Text("DVDECOD", "Type of violation", required=True)])


def questionnaires(instruments: Sequence[Instrument], extra: Sequence[Column] = ()) -> Input:
    """QS: one row for each item of each questionnaire. An item with no answer may be empty or have no row."""
    columns = [
        Category(
            "QSCAT", "Questionnaire", {it.name: it.label for it in instruments}, required=True, others_unused=True
        ),
        Text("QSTESTCD", "Item", required=True),
        Number("QSSTRESN", "Answer"),
        Date("QSDTC", "Date completed"),
    ]
    return Input("QS", "Questionnaire answers", [*columns, *extra])


def has_left(subjects: Input, disposition: Input) -> Variable:
    """Whether the subject died, withdrew or was lost, and so is not on study, on treatment or awaiting anything."""
    codes = disposition["DSDECOD"].levels or {}
    endings = [it for it in ("WITHDRAWAL BY SUBJECT", "LOST TO FOLLOW-UP", "DEATH") if it in codes]
    return ~subjects["DTHDTC"].is_blank() | disposition["DSDECOD"].is_in(*endings).any()


def follow_up(subjects: Input, disposition: Input) -> dict[str, Variable]:
    """For `Trial.disposition`: those who withdrew or were lost, by DS, and those who died, by DM."""
    endings = {"Withdrew": "WITHDRAWAL BY SUBJECT", "Lost to follow-up": "LOST TO FOLLOW-UP"}
    left = {label: (disposition["DSDECOD"] == code).any() for label, code in endings.items()}
    return left | {"Died": subjects["DTHDTC"].is_known()}
