"""Section 1.2: the symptoms' grades, described."""

from sap_force.adverse_events.symptoms import ADPRO, GRADE_NAMES, WORST_GRADE
from sap_force.inputs import CYCLES, FORM_CYCLES
from sap_force.tables.common import figure, table
from sapkit.outputs import Counts, Each, StackedBars
from sapkit.plan import Output

_WORST = WORST_GRADE.named("", ADPRO["AVAL"].label).cut(1, 2, 3, labels=GRADE_NAMES)
_CYCLE = ADPRO["AVISIT"].recode({**{it: it for it in CYCLES}, "13+": FORM_CYCLES[13:]}).rare("13+")
_BAR = [ADPRO["PARAMCD"], _CYCLE]
_GRADE = ADPRO["AVAL"].max(per=_BAR).where(ADPRO.records.first_record(per=_BAR)).cut(1, 2, 3, labels=GRADE_NAMES)

ALL: list[Output] = [
    table(
        "T1.2",
        "Worst composite grade of each symptom",
        section="1.2",
        rows=[Each(ADPRO["PARAMCD"], [Counts(_WORST, "")])],
        footnotes=[
            "Those with no symptom form are in no row. A symptom with a skipped answer has the lowest grade that the "
            "other answers allow."
        ],
    ),
    *figure(
        "F1.2",
        "Symptom grades by cycle",
        section="1.2",
        plot=StackedBars(_GRADE, _CYCLE),
        footnotes=["A participant with several forms in a bar has their highest grade."],
    ).for_each(ADPRO["PARAMCD"]),
]
