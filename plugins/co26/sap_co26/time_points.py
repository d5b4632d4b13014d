"""The periods that the reports cover, and the windows of the questionnaires."""

from sapkit.plan import Variable

TREATMENT_REPORTS = ["TREATMENT", "POST-TREATMENT"]  # 7.7.1, 7.7.2
REPORTS_BEFORE_PROGRESSION = [*TREATMENT_REPORTS, "FOLLOW-UP", "BSC"]  # 7.8
FOLLOW_UP_REPORTS = ["POST-TREATMENT", "FOLLOW-UP", "SHORT", "MINIMAL"]

# 7.9.2: in days after randomization
WINDOWS = {
    "Baseline": (-14, 0),
    "Week 4": (14, 41),
    "Week 8": (42, 69),
    "Week 12": (70, 97),
    "Week 16": (98, 139),
    "Week 24": (140, 195),
}


def on_treatment(form: Variable) -> Variable:
    return form.is_in(*TREATMENT_REPORTS)


def after_baseline(form: Variable) -> Variable:
    return form != "BASELINE"
