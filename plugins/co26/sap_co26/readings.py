"""What is done where the plan is wrong, silent or ambiguous."""

from sapkit.derive import GRADE_SOURCES, creatinine_reading, prior_medication_reading
from sapkit.plan import Reading

ALPHA = Reading(
    "alpha",
    "7.1",
    "as written",
    plan="Comparisons are two-sided at 10%, with 90% intervals.",
    done="Every interval is 90% unless its heading says otherwise. Ties are Breslow's and limits are log-log.",
    brief="Intervals are 90% unless a heading says otherwise, since the plan tests at 10%.",
    why="The plan names SAS and no tie method, so SAS's defaults hold.",
)
TREATED = Reading(
    "treated",
    "6, 7.5",
    "slip",
    plan="Section 6 asks for a dose of both drugs, and section 7.5 for a dose of either.",
    done="Treated means a dose of either drug or, on BSC, a Best Supportive Care Report. A BSC patient who had "
    "either drug changes arm for safety and exposure only. On a Best Supportive Care Report the drug is told by "
    "STUDYDRG or, with a query, by a name that stands alone; other text changes no arm. The reports are those in SV, "
    "dated or not; other records that name one are queried if SV has none.",
    brief="Treated means a dose of either drug or, on BSC, a Best Supportive Care Report. A BSC patient who had "
    "either drug counts under DURVA+TREME for safety and exposure.",
    why="Table 6 has rows for patients who had one drug alone.",
)
ASSESSMENT_DATE = Reading(
    "assessment-date",
    "7.6.3",
    "as written",
    plan="PFS is censored at the last disease assessment, dated by its earliest test.",
    done="An assessment is dated by its earliest target-lesion test, or non-target test if the patient has no target "
    "lesion. The latest assessment censors. With none after randomization, PFS is censored at day 1.",
    brief="PFS is censored at the last tumour assessment, dated by its first lesion test, or with none at day 1.",
    why="The plan gives no date for a patient who was never reassessed.",
)
OTHER_THERAPY = Reading(
    "other-therapy",
    "7.6.3",
    "assumption",
    plan="Two sensitivity analyses concern other anti-cancer therapy given before progression or death.",
    done="They apply to anyone who starts such therapy before any progression or death, whether or not one follows, "
    "and use its start date even after the last scan. Therapy that is undated, or begun on the day of progression, "
    "is not before it. A study drug given on BSC is such therapy.",
    brief="This sensitivity analysis applies to anyone who began other anti-cancer therapy before any progression or "
    "death.",
    why="The plan does not say what happens when no progression follows.",
)
ORGAN_SITES = Reading(
    "organ-sites",
    "7.6.1",
    "assumption",
    plan="The number of organ sites and liver metastases are prognostic factors, but are not defined.",
    done="Both come from the distinct sites of the baseline target and non-target lesions. A patient with no "
    "baseline lesion on record has neither, and either is missing if a lesion of unknown site could change it.",
    brief="Liver metastases and the number of organ sites come from the target and non-target lesions at baseline.",
    why="These are the only sites that the plan tabulates.",
)
RATIO_DIRECTION = Reading(
    "ratio-direction",
    "Tables 33, 36, 39",
    "as written",
    plan="The shells take the first category over the second. The text codes liver metastases the other way round.",
    done="Each table follows its shell: liver metastases are Yes over No for survival, and No over Yes for response.",
    brief="Each ratio has the direction of the plan's shell: liver metastases are Yes over No for survival, and No "
    "over Yes for response.",
    why="The shells' footnotes state the direction.",
)
UNKNOWN_SITE = Reading(
    "unknown-site",
    "7.6.2, Tables 34, 37",
    "both",
    plan="The text lists an unknown site of tumour as a subset; the shells have no such row.",
    done="The row is printed. Race is Other for any reported race but White and Black.",
    brief="An unknown site of tumour has its own row. Race is Other for any reported race but White and Black.",
    why="Text and shell both fit on the page.",
)
PROGRESSION_SUMMARY = Reading(
    "progression-summary",
    "7.6.3, Table 35",
    "assumption",
    plan="The shell splits progression into on and off treatment, and censoring into lost and not progressed.",
    done="Progression is on treatment from the first dose to the day the last drug was stopped or, if that is "
    "undated, to 28 days after the last dose. Lost to follow-up includes withdrawn consent. "
    "The text's count of documented progressions is added.",
    brief="Progression is on treatment up to the day that the last drug was stopped. Lost to follow-up includes "
    "withdrawn consent.",
    why="The plan defines neither split, and without the added row BSC's events would not add up.",
)
KNOWN_ALIVE = Reading(
    "known-alive",
    "7.2, 7.6.1",
    "as written",
    plan="The last day known alive comes from five named reports or the last infusion. Partial dates take midpoints.",
    done="Attendance on a Treatment Report does not count. With no contact, survival is censored at day 1. An "
    "imputed date of death stands even if a record is later, and that record is queried.",
    brief="Survival is censored at the last day known alive or, with no contact, at day 1.",
    why="The plan lists the sources, and makes no exception to its midpoints.",
)
EVALUABLE = Reading(
    "evaluable",
    "6",
    "assumption",
    plan="A response-evaluable patient had a cycle of therapy and was reassessed, or progressed within cycle 1.",
    done="Any treated patient, in either arm, with a lesion test after baseline, a Response Assessment or a "
    "Progression Report is evaluable. A lesion with neither a date nor a size was not tested, unless it is new.",
    brief="A treated patient is evaluable with any lesion test, response assessment or progression report after "
    "baseline.",
    why="BSC has no cycles, yet Table 38 has evaluable BSC patients.",
)
BASELINE = Reading(
    "baseline",
    "7.1",
    "assumption",
    plan="Baseline is the last evaluation on the baseline forms up to the first day of study medication, or up to "
    "randomization for those never treated.",
    done="On BSC the limit is the day of randomization. The 14-day window of Tables 15 and 16 counts back from the "
    "same limit, and applies to those two tables only. Randomization is also the limit if the first dose has "
    "no date. A record with no result is no evaluation. An undated one is the baseline if no dated one is, but is "
    "not known to be in the window.",
    brief="The baseline is the last evaluation up to the first dose or, on BSC, up to randomization.",
    why="BSC has no study medication, and only those two shells name a window.",
)
CONTINUOUS = Reading(
    "continuous-summaries",
    "7.1",
    "both",
    plan="The text summarizes numbers by mean, median, standard error and range; the shells show fewer.",
    done="The shell's rows are printed, with the mean and standard error added. Quality of life follows 7.9.5.",
    brief="The mean and its standard error, which the plan's text asks for, are added to the shell's rows.",
    why="Text and shell both fit on the page.",
)
RADIOTHERAPY_DOSE = Reading(
    "radiotherapy-dose",
    "Table 9",
    "slip",
    plan="The shell shows the total dose of radiotherapy as a count with a percentage.",
    done="Each patient's doses are added, and the totals are summarized. A course with no dose leaves no total.",
    brief="A patient's radiotherapy doses are added; if one is missing, so is the total.",
    why="A dose is not a count of patients.",
)
BASELINE_MEDICATION = prior_medication_reading("7.4.7, Table 21", days=14)
MODIFICATIONS = Reading(
    "dose-modifications",
    "7.5.2",
    "assumption",
    plan="Doses may be reduced, omitted, delayed, or slowed or interrupted; none of these is defined.",
    done="All treated patients count under both drugs. A drug's rows in one cycle are added: a total of 0 is omitted, "
    "and one below the protocol's is reduced. A drug with no row in a cycle of the other was omitted, unless it "
    "had been stopped. Tremelimumab is due in cycles 1 to 4 only. Delays and interruptions are as the site recorded "
    "them. Administration is according to protocol if none of the four occurred and no dose was too high or not due, "
    "and is missing if a blank could change that. Duration and intensity need only the first and last dates.",
    brief="A drug's doses in one cycle are added: a total of 0 is an omission, and one below the protocol's a "
    "reduction. Tremelimumab is due in cycles 1 to 4 only.",
    why="The protocol's dose is fixed, but its tolerance for timing is not in the plan.",
)
END_OF_TREATMENT = Reading(
    "end-of-treatment",
    "7.3.1, 7.5.4, 7.6.5, 7.7.4",
    "assumption",
    plan="Several tables turn on whether a patient is still on treatment. Table 57 counts deaths during treatment or "
    "within 4 weeks of the last.",
    done="A patient is on treatment until both drugs have ended. A drug ends with its End of Treatment Report or, "
    "lacking one, with death, withdrawal, loss to follow-up, a follow-up report after the last dose, or "
    "tremelimumab's fourth cycle; its reason is then missing. A death counts in Table 57 if it ended treatment, "
    "however long ago the last dose was, or came within 28 days of that dose.",
    brief="A patient is on treatment until both drugs have ended, by their reports or else by death, withdrawal, loss "
    "or later follow-up.",
    why="The plan does not say what holds when the End of Treatment Report is missing.",
)
CROSSOVER = Reading(
    "crossover-records",
    "6, 7.5, 7.7",
    "as written",
    plan="BSC patients who had a study drug join the DURVA+TREME arm for safety, but exposure and events on "
    "treatment come from Treatment and Post-Treatment Reports.",
    done="They are in that arm's denominator. Without such reports they add no cycle and no event on treatment; "
    "their events count in the overall tables, and their compliance is missing. Tables 25 and 28 to 30 hold those with "
    "an infusion of the drug on record.",
    brief="A BSC patient who had a study drug is in this arm's N even with no treatment report, and then adds no "
    "cycle and no event on treatment. Tables 25 and 28 to 30 hold only those with an infusion on record.",
    why="Their doses are named on a Best Supportive Care Report, which records no infusions.",
)
RESPONSE = Reading(
    "best-response",
    "7.6.5, Table 38",
    "assumption",
    plan="Best response is the investigator's for patients off treatment, and the verified one for the others.",
    done="A patient still on either drug has the verified response, and any other the End of Treatment Report's. Where "
    "that one is blank the other is used, and a patient with neither is a non-responder. NE is inevaluable, and "
    "non-CR/non-PD is no response. A treated patient who is not evaluable is Not assessed. Every response that "
    "occurs has a row, with or without target lesions, so that the rows add up. A blind run takes the best Response "
    "Assessment up to the first PD instead.",
    brief="The best response is that of the End of Treatment Report or, for a patient still on treatment, the "
    "verified one. A patient with neither is a non-responder.",
    why="BSC patients may have no End of Treatment Report, so the lack of one could tell the arm.",
)
EARLIER_CUTOFF = Reading(
    "earlier-cut-off",
    "6, 7.5, 7.6.5",
    "assumption",
    plan="There is one analysis, so the plan has no rules for a cut-off before the database lock.",
    done="Supportive care begins at randomization, so a later report of it makes a BSC patient treated; in a blind run "
    "a later first dose does too. A drug goes on until the date on its End of Treatment Report, or until death if that "
    "is the reason. A best response holds from the first assessment that bears it out or, with none, from the last "
    "assessment or the end of treatment. Until then the best assessment so far takes its place, with a query. Baseline "
    "forms date from randomization. An undated dose or lesion test has the date of its cycle or assessment. Other "
    "undated records are left out only if their cycle was not yet due, or their report's period had not begun.",
    brief="At a cut-off, treatment, its end and the best response are as they stood on that day.",
    why="Reports are written after what they record, and some have no date.",
)
DRUG_CLASSES = Reading(
    "drug-classes",
    "7.6.5, Table 39",
    "both",
    plan="The shell's model adds the number of previous drug classes to the factors of the text.",
    done="The model is printed with it and without it. The classes are the six of Table 11 that the patient had; "
    "the factor is missing if unanswered classes could change it.",
    brief="The plan's shell has the number of previous drug classes as a factor and its text does not, so both models "
    "are given.",
    why="Text and shell both fit on the page.",
)
RESPONSE_SUBSETS = Reading(
    "response-subsets",
    "7.6.6, Table 40",
    "slip",
    plan="The shell splits performance status into ECOG 0-1 and 2; the text into 0 and 1.",
    done="The text is followed.",
    brief="The subsets are those of the plan's text, where its shell differs.",
    why="Only ECOG 0 and 1 were eligible.",
)
RESPONSE_DURATION = Reading(
    "response-duration",
    "7.6.7, Table 41",
    "both",
    plan="The text asks for 95% limits and the shell for 90%.",
    done="Both are printed. The duration runs from the first assessment with CR or PR, and counts both ends.",
    brief="The duration runs from the first CR or PR. Both 90% and 95% limits are given, as the plan has both.",
    why="Text and shell both fit on the page. The plan's other times count both ends.",
)
ADDED_TESTS = Reading(
    "added-tests",
    "7.7.1, 7.9.4",
    "both",
    plan="The text asks for Fisher's tests of overall adverse events and a log-rank test of time to deterioration. "
    "Tables 45, 46 and 64 have no column for them.",
    done="The tests are added, Fisher's on every row. The log-rank test is unstratified.",
    brief="The p-values are those of the plan's text; its shell has no column for them.",
    why="Text and shell both fit on the page, and 7.9.4 names no strata.",
)
LAB_SLIPS = Reading(
    "lab-rows",
    "Tables 15-18, 47-54",
    "slip",
    plan="The shells list alkaline phosphatase twice, grade PT and hyperalbuminemia, omit some grades, and class "
    "thyroid tests only by how low they are.",
    done="Alkaline phosphatase appears once. PT and high albumin are Normal or High. Every grade from 0 has a row. "
    "Each thyroid test also has Normal and High rows, as 7.7.2 asks. Calcium is graded as recorded, uncorrected.",
    brief="Every grade from 0 has a row. Tests with no CTCAE grade are classed by their normal limits, and calcium is "
    "not corrected for albumin.",
    why="CTCAE has no grades for PT or high albumin, and a high TSH would otherwise read as normal.",
)
LAB_GRADES = Reading(
    "lab-grades",
    "7.1, 7.7.2",
    "open",
    plan="Results are graded by CTCAE version 4.0; the plan does not say by whom.",
    done="The limits are those of version 4.03.",
    brief="The limits are those of CTCAE 4.03.",
    why="4.03 is the last revision of 4.0.",
    options=GRADE_SOURCES,
)
CREATININE = creatinine_reading("7.1, 7.7.2")
CLINICAL_FACTS = Reading(
    "lab-clinical-facts",
    "7.7.2",
    "open",
    plan="Some CTCAE grades depend on symptoms, anticoagulation or fasting, which a result does not show.",
    done="Grades that rest on clinical events alone, such as grade 4 anemia, are never computed.",
    brief="Grades that rest on clinical events alone, such as grade 4 anemia, are not computed.",
    why="The export holds no such facts, except fasting where a site noted it.",
    options={
        "absent": "Low potassium is taken as without symptoms, INR as without anticoagulation, and glucose as "
        "fasting only where LBFAST says so. Other high glucose has grade 0, 3 or 4.",
        "present": "Low potassium is taken as symptomatic, INR as under anticoagulation, and glucose as fasting "
        "unless LBFAST says otherwise.",
    },
)
OTHER_TREATMENT = Reading(
    "anti-cancer-treatment",
    "7.8, Table 60",
    "assumption",
    plan="The shell names no data set, and the text gives the forms for each period.",
    done="All randomized patients are counted, and the form decides the period. Treatment on a Minimal Follow-up "
    "Report belongs to none of them, and has a row of its own. Treatment dated after progression on an earlier form "
    "is counted in a further row.",
    brief="The form on which a treatment is reported decides its period.",
    why="The text says all patients.",
)
MEDICAL_PROBLEMS = Reading(
    "medical-problems",
    "7.8, Table 61",
    "both",
    plan="On DURVA+TREME the shell's period ends 4 weeks after treatment, and the text's at progression.",
    done="Both are printed.",
    brief="The plan's text and its shell ask for different rows, so both are given.",
    why="Text and shell both fit on the page.",
)
QOL_TIME_POINTS = Reading(
    "qol-time-points",
    "7.9, 7.9.2",
    "slip",
    plan="The time points are given once in months, and once in weeks without week 12.",
    done="They are weeks 4, 8, 12, 16 and 24, in days elapsed since randomization. A questionnaire in no window is "
    "in no analysis of scores. A time point with several questionnaires has the date of the last.",
    brief="The time points are weeks 4 to 24 from randomization. A questionnaire outside their windows is not "
    "analysed.",
    why="The table of windows and the shells agree on these.",
)
QOL_EXPECTED = Reading(
    "qol-expected",
    "7.9.3",
    "assumption",
    plan="A questionnaire is expected of those known to be alive at the start of its window.",
    done="A patient is known alive up to the date of death or censoring in 7.6.1, or a later questionnaire.",
    brief="A questionnaire is expected of a patient who is known to have been alive at that time point.",
    why="Otherwise a patient could return a questionnaire without being expected to.",
)
DETERIORATION = Reading(
    "qol-deterioration",
    "7.9.4",
    "as written",
    plan="Definitive deterioration is a change of -10 or lower. The shell of Table 63 has one p-value for two weeks.",
    done="The first such change is the event, whether or not the score recovers. Each week has its own p-value, "
    "among those with a change score in that week. A patient with no change score on a scale has no time for it.",
    brief="The first deterioration is the event, even if the score recovers. A patient with no change score on a "
    "scale is not analysed for it.",
    why="The plan asks for no confirmation, and its text compares the arms at each week.",
)

ALL = [
    *(ALPHA, CONTINUOUS, TREATED, EVALUABLE, CROSSOVER, BASELINE),
    *(RADIOTHERAPY_DOSE, BASELINE_MEDICATION, MODIFICATIONS, END_OF_TREATMENT),
    *(KNOWN_ALIVE, ORGAN_SITES, UNKNOWN_SITE, ASSESSMENT_DATE, OTHER_THERAPY, RATIO_DIRECTION, PROGRESSION_SUMMARY),
    *(RESPONSE, DRUG_CLASSES, RESPONSE_SUBSETS, RESPONSE_DURATION),
    *(ADDED_TESTS, LAB_SLIPS, LAB_GRADES, CREATININE, CLINICAL_FACTS, OTHER_TREATMENT, MEDICAL_PROBLEMS),
    *(QOL_TIME_POINTS, QOL_EXPECTED, DETERIORATION, EARLIER_CUTOFF),
]
