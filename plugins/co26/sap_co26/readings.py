"""What is done where the plan is wrong, silent or ambiguous."""

from sapkit.plan import Reading

ALPHA = Reading(
    "alpha", "7.1", "as written",
    plan="Comparisons are two-sided at 10%, with 90% intervals.",
    done="Every interval is 90% unless its heading says otherwise. Ties are Breslow's and limits are log-log.",
    why="The plan names SAS and no tie method, so SAS's defaults hold.",
)  # fmt: skip
TREATED = Reading(
    "treated", "6, 7.5", "slip",
    plan="Section 6 asks for a dose of both drugs, and section 7.5 for a dose of either.",
    done="Treated means a dose of either drug or, on BSC, a Best Supportive Care Report. A BSC patient who had "
    "either drug (as a dose, or by name on a Best Supportive Care Report) changes arm for safety and exposure only.",
    why="Table 6 has rows for patients who had one drug alone.",
)  # fmt: skip
ASSESSMENT_DATE = Reading(
    "assessment-date", "7.6.3", "as written",
    plan="PFS is censored at the last disease assessment, dated by its earliest test.",
    done="An assessment is dated by its earliest target-lesion test, or non-target test if the patient has no target "
    "lesion. The latest assessment censors. With none after randomization, PFS is censored at day 1.",
    why="The plan gives no date for a patient who was never reassessed.",
)  # fmt: skip
OTHER_THERAPY = Reading(
    "other-therapy", "7.6.3", "assumption",
    plan="Two sensitivity analyses concern other anti-cancer therapy given before progression or death.",
    done="They apply to anyone who starts such therapy before any progression or death, whether or not one follows, "
    "and use its start date even after the last scan. Therapy that is undated, or begun on the day of progression, "
    "is not before it.",
    why="The plan does not say what happens when no progression follows.",
)  # fmt: skip
ORGAN_SITES = Reading(
    "organ-sites", "7.6.1", "assumption",
    plan="The number of organ sites and liver metastases are prognostic factors, but are not defined.",
    done="Both come from the distinct sites of the baseline target and non-target lesions. A patient with no "
    "baseline lesion on record has neither.",
    why="These are the only sites that the plan tabulates.",
)  # fmt: skip
RATIO_DIRECTION = Reading(
    "ratio-direction", "Tables 33, 36, 39", "as written",
    plan="The shells take the first category over the second. The text codes liver metastases the other way round.",
    done="Each table follows its shell: liver metastases are Yes over No for survival, and No over Yes for response.",
    why="The shells' footnotes state the direction.",
)  # fmt: skip
UNKNOWN_SITE = Reading(
    "unknown-site", "7.6.2, Tables 34, 37", "both",
    plan="The text lists an unknown site of tumour as a subset; the shells have no such row.",
    done="The row is printed. Race is Other for any reported race but White and Black.",
    why="Text and shell both fit on the page.",
)  # fmt: skip
PROGRESSION_SUMMARY = Reading(
    "progression-summary", "7.6.3, Table 35", "assumption",
    plan="The shell splits progression into on and off treatment, and censoring into lost and not progressed.",
    done="Progression is on treatment from the first dose to the day the last drug was stopped. Lost to follow-up "
    "includes withdrawn consent. The text's count of documented progressions is added.",
    why="The plan defines neither split, and without the added row BSC's events would not add up.",
)  # fmt: skip

ALL = [
    ALPHA,
    TREATED,
    ORGAN_SITES,
    UNKNOWN_SITE,
    ASSESSMENT_DATE,
    OTHER_THERAPY,
    RATIO_DIRECTION,
    PROGRESSION_SUMMARY,
]
