"""What is done where the plan is wrong, silent or ambiguous."""

from sapkit.derive import GRADE_SOURCES, creatinine_reading, prior_medication_reading
from sapkit.plan import Reading

SAS = Reading(
    "sas-defaults",
    "7.1, 7.5.1",
    "as written",
    plan="The analyses are in SAS, with no tie method or kind of limits named. Only follow-up is said to add a day.",
    done="Ties are Breslow's and limits are log-log. DFS and OS count both ends, as follow-up does.",
    brief="Times count both their first and their last day; methods that the plan leaves open are SAS's defaults.",
    why="These are SAS's defaults.",
)
TREATED = Reading(
    "treated",
    "6",
    "assumption",
    plan="Treated participants had education materials or instruction about physical activity, and are grouped as "
    "treated.",
    done="Anyone who attended a session of the program is in PA+GHE; anyone else who had the materials is in GHE. One "
    "who is on intervention and has no Intervention Report yet stays in the arm as randomized. Where the question on "
    "the materials is unanswered, a first day of intervention stands for them. Both are queried.",
    brief="As treated, anyone who attended a session of the program is in PA+GHE, and anyone else who had the "
    "materials in GHE.",
    why="The materials are common to both arms, so only a session tells them apart. Sessions are first reported at "
    "month 6.",
)
DISPOSITION = Reading(
    "disposition",
    "7.2.1, Tables 1, 16, 19",
    "assumption",
    plan="Participants are on or off intervention, and some are lost to follow-up.",
    done="One who died, withdrew, was lost or has a follow-up form (5A to 5M) is off intervention, whether or not a "
    "reason is recorded. One who has a report after being lost is not lost.",
    brief="A participant who died, withdrew, was lost or has a follow-up form is off intervention.",
    why="A form that is outstanding does not keep a participant in a state that has ended.",
)
STRATA = Reading(
    "strata",
    "2, 7.5.1, Table 4",
    "slip",
    plan="7.5.1 splits BMI as below and above 27.5, and Table 4 lists stage II twice.",
    done="The strata are BMI ≤ 27.5 and > 27.5, and stages II and III. An ECOG status or stage in the "
    "randomization file that the protocol does not allow goes to the nearest stratum, with a query.",
    brief="The strata are BMI up to and over 27.5, stages II and III, and ECOG status, as at randomization.",
    why="Section 2 gives the strata of the randomization.",
)
BASELINE = Reading(
    "baseline",
    "7.1, Tables 10, 11",
    "assumption",
    plan="Baseline is the last evaluation up to the first day of treatment, or up to randomization for the untreated.",
    done="It is each measure's last result on the baseline forms up to that day; an undated one counts if no dated "
    "one does. The 14 days up to randomization bind only the rows of Tables 10 and 11 that have the footnote, which "
    "show the last result in those days; CEA has no window. A questionnaire on the Baseline Report that is late is "
    "the baseline if none is in time, as 7.8.2 says, with a query. In a blind run, every questionnaire and "
    "laboratory result on that report is in time.",
    brief="The baseline is each measure's last result on the baseline forms, up to randomization.",
    why="The window is in the shells' footnotes, and not in the definition of baseline.",
)
REPEATS = Reading(
    "repeated-tests",
    "7.5.4",
    "assumption",
    plan="Fitness is compared at 6, 12, 24 and 36 months, with no rule for a test that was repeated.",
    done="Each marker takes the result nearest to the time point, or the earlier of two equally near, with a query. "
    "The month on the form gives the time point, however far its date is.",
    brief="Of several fitness tests for a time point, the nearest to it is used.",
    why="The plan sets no windows, and takes the closest evaluation at baseline too.",
)
PERIODS = Reading(
    "periods",
    "7.5.1, 7.6, 7.7, 7.8.2",
    "assumption",
    plan="Periods are defined by their reports, and some end at a recurrence or at 5 years. The Year 4 and 5 Report "
    "is Forms 5A to 5D in 7.5.1, and Form 5A elsewhere.",
    done="Forms 5A to 5D all count. An adverse event goes by its form alone. Another record is left out if it is "
    "past the end of its period: a medication or treatment started after 5 years, a scan or report over 3 months "
    "later (6 for a report of month 60), or a report of a later month. In years 4 and 5 so is a scan or new "
    "medication after a definite recurrence or new primary, and a report over a year after it. Yes on any report is "
    "Yes, and No needs a report in the period.",
    brief="An adverse event belongs to the period of its form. Other records dated after the end of their period are "
    "left out.",
    why="A visit may be late, and a report looks back. Without a report nothing is known of the period.",
)
BOTH_SUMMARIES = Reading(
    "summaries",
    "7.3, Tables 6-8, 12, 14, 36",
    "both",
    plan="The text and the shells ask for different statistics and categories.",
    done="Both are printed. Moderate to vigorous exercise needs both of its parts.",
    brief="Where the plan's text and its shell ask for different statistics, both are given.",
    why="Both fit on the page.",
)
SMOKING = Reading(
    "smoking",
    "7.3.6, 7.7",
    "assumption",
    plan="Smoking is summarized without formulas.",
    done="Pack years are years smoked times cigarettes a day over 20. Ages are converted to times through the age at "
    "randomization. Cigarettes a day in a period are the mean of the reports on which the participant smoked.",
    brief="Pack years are the years smoked, times the cigarettes a day, over 20.",
    why="These are the usual definitions.",
)
BASELINE_MEDICATION = prior_medication_reading("7.3.5", days=14)
LAB_GRADES = Reading(
    "lab-grades",
    "7.1, 7.3.4, 7.6.2",
    "open",
    plan="Results are graded by CTCAE, of no stated version.",
    done="The limits are those of version 4.03. Glucose counts as fasting unless LBFAST says that it was not. "
    "Table 35 counts every result after baseline, as its footnotes say, and an undated one on a later report.",
    brief="The limits are those of CTCAE 4.03. Glucose counts as fasting unless the record says that it was not.",
    why="The trial ran from 2008 to 2024, over three versions.",
    options=GRADE_SOURCES,
)
CREATININE = creatinine_reading("7.1, 7.3.4")
PHASES = Reading(
    "phases",
    "7.4, Table 15",
    "assumption",
    plan="Sessions are counted in phases that end at 6, 12 and 36 months.",
    done="An Intervention Report belongs to the phase in which it ends. A phase's N is those with a report in it, and "
    "a participant's total needs the count on each such report. Of two reports for one month the later is used.",
    brief="An Intervention Report belongs to the phase in which it ends, and a phase's N is of those with a report in "
    "it.",
    why="Each report covers the 6 months before it.",
)
MALIGNANCY_AT_BASELINE = Reading(
    "malignancy-at-baseline",
    "7.5.1",
    "open",
    plan="DFS is censored at randomization for malignancy at baseline, in the sentence on those with no event.",
    done="The participant must be ineligible, and MALIGBL says whether for this reason. Where it is blank the reason "
    "must have the plan's words; any other wording that could mean it is queried. So is such a participant's event.",
    brief="A participant who was ineligible for a malignancy at baseline, and has no event, is censored at "
    "randomization.",
    why="The sentence may or may not be meant to override an event.",
    options={
        "event-counts": "A definite event still counts.",
        "always-censored": "All of them are censored at randomization.",
    },
)
EVENTS = Reading(
    "dfs-events",
    "7.5.1, Table 16",
    "assumption",
    plan="Table 16 describes the events observed.",
    done="Every definite recurrence and new primary counts in its row, first or not. Of several of one kind the "
    "earliest ends DFS, and a suspected date belongs to the definite date on its own report. A censored participant "
    "is in the first row that applies.",
    brief="Every definite recurrence and new primary cancer counts in its row, whether or not it was the first event.",
    why="The shell says that a participant may have several.",
)
FACTORS = Reading(
    "factors",
    "7.5.1, Tables 17, 18, 20, 21",
    "both",
    plan="The shells split the walk at 30 m or 500 m, BMI at 30 and country in three; the text has 500 m, 27.5 and "
    "two.",
    done="The walk is split at 500 m. Subgroups show both splits of BMI and of country, by the values at baseline, "
    "and the BMI stratum of the randomization. They are unstratified, and their p-values are log-rank tests. A total "
    "of exercise that lacks a part is in the upper group if its known parts put it there.",
    brief="The 6-minute walk is split at 500 m. Subgroups go by the values at baseline, and their analyses are "
    "unstratified.",
    why="30 m is copied from the row above. The rest fits on the page.",
)
MET_HOURS = Reading(
    "met-hours",
    "7.5.3, Table 22",
    "assumption",
    plan="A TPAQ with no leisure activity scores 0. Reasons for a missing total are tabulated.",
    done="With no TPAQ, or an activity that lacks a factor and has none of 0, the total is missing. The reason is the "
    "recorded one, or else what came before the time point: a recurrence, death without one, or the end of "
    "follow-up. Activities are recorded by time point, so a repeated TPAQ gives one total, with a query.",
    brief="Total MET-hours are missing with no activity questionnaire, or with an activity that lacks one of its "
    "factors.",
    why="Leaving an activity out would understate the total.",
)
VO2_MAX = Reading(
    "vo2-max",
    "7.5.4.1",
    "open",
    plan="VO2 max comes from the last two stages of the treadmill test, by no stated formula.",
    done="The multi-stage estimate extends the line through both stages' ACSM oxygen costs (walking up to 134 m/min, "
    "else running) to a heart rate of 220 less the age at the test; equal heart rates give none. A negative baseline "
    "value is missing in every table.",
    brief="VO2 max can be estimated from the two stages of the treadmill test; a negative baseline is missing.",
    why="The plan lists that estimate's inputs, and only an extrapolation can be negative.",
    options={
        "recorded-first": "The recorded value is used; where there is none, the estimate.",
        "recorded": "Only recorded values are used.",
        "estimated": "Only estimates are used.",
    },
)
SF36_ITEM_6 = Reading(
    "sf36-item-6",
    "7.8.1.1",
    "open",
    plan="Item 6 is recoded like item 1, though the scoring manual that the plan cites simply reverses it.",
    done="Missing items take the mean of their scale's answered items.",
    brief="In the SF-36, a missing item takes the mean of its scale's answered items.",
    why="The difference is 5 points of social functioning for two of the five answers.",
    options={"as-printed": "Item 6 scores 5, 4.4, 3.4, 2, 1.", "manual": "Item 6 scores 5, 4, 3, 2, 1."},
)
FACIT = Reading(
    "facit-f",
    "7.8.1.2",
    "slip",
    plan="The formulas subtract from fixed constants before prorating, and fatigue's constant is 40.",
    done="Negatively worded items are reversed one by one and then prorated, so fatigue runs from 0 to 52. As "
    "written, half of a subscale's items suffice, and a sum needs only its subscales.",
    brief="FACIT-F fatigue runs from 0 to 52, and a subscale is prorated if half of its items are answered.",
    why="As printed, scores would leave their ranges.",
)
PSQI = Reading(
    "psqi",
    "7.8.1.3",
    "slip",
    plan="The bands for minutes, hours and efficiency leave gaps and overlap.",
    done="15 minutes scores 0; 7 and 6 hours score 1, and 5 hours 2; an efficiency of 0.85 scores 1, and its other "
    "bands include their lower bounds. Items are numbered and coded as in the plan. Each sum needs half of its "
    "parts, the total four of its seven components, and is prorated.",
    brief="PSQI components are prorated if half of their parts are answered, and the total from four of the seven.",
    why="Every answer must have one score.",
)
HADS = Reading(
    "hads",
    "7.8.1.4",
    "as written",
    plan="The two subscales come with the answers.",
    done="They are taken as supplied; where they are not, they are prorated from at least half of their items. The "
    "total needs both.",
    brief="The HADS subscales are as supplied, or else prorated from at least half of their items.",
    why="The plan's rule for missing items covers every questionnaire.",
)
TIME_POINTS = Reading(
    "pro-time-points",
    "7.8.2, Tables 41, 44",
    "slip",
    plan="Questionnaires take the time point of the report that has their date. Table 41 omits month 30, and Table "
    "44 once says week.",
    done="Month 30 is included, and time is the time point in months. Of two questionnaires at one time point the "
    "later is used, with a query. One that matches no report, or a month off the schedule, is queried and not used.",
    brief="Month 30 is a time point too. Of two questionnaires for one time point, the later is used.",
    why="The schedule is every 6 months.",
)
EXPECTED = Reading(
    "pro-expected",
    "7.8.3",
    "assumption",
    plan="A questionnaire is expected of living participants who are required to complete it.",
    done="It is expected of those who completed it, and of those with a report for the time point or known alive at "
    "it who had not withdrawn. Except for the SF-36, it is not expected once DFS has ended in an event.",
    brief="A questionnaire is expected of those alive and on study at the time point and, except for the SF-36, free "
    "of a DFS event.",
    why="Time points that follow-up has not reached cannot have been required.",
)
RANDOM_EFFECTS = Reading(
    "random-effects",
    "7.8.4.2",
    "open",
    plan="The intercept and time are random effects, with no covariance stated.",
    done="The change scores after baseline are modelled.",
    brief="The models are of the changes after baseline, with a random intercept and slope.",
    why="SAS's default makes them independent, which few analysts intend.",
    options={"unstructured": "They are correlated (TYPE=UN).", "independent": "They are independent (TYPE=VC)."},
)
CUT_OFF = Reading(
    "cut-off",
    "2",
    "as written",
    plan="The analysis uses the data up to a clinical cut-off.",
    done="In a run with --cutoff, a recurrence that was suspected before that day but confirmed after it is no event. "
    "DFS is censored at the last report by that day, and OS on that day if a later report or death is known.",
    brief="At a cut-off, a recurrence that is confirmed only later is no event.",
    why="It was not definite on the day of the analysis, and only an assessment rules out a recurrence.",
)
LATER_REPORTS = Reading(
    "later-reports",
    "2, 6, 7.4",
    "assumption",
    plan="Reports look back over 6 months or a year, so one may straddle a cut-off.",
    done="In a run with --cutoff, a later report's sessions and answers are not counted. The report of month 6 still "
    "gives the arm received of one who had begun. An event, scan or medication counts if it is dated by then and its "
    "report's period had begun. An undated record takes the date of its report, or else of its time point; an undated "
    "end of intervention takes that of its cause, or else of the last Intervention Report. Baseline runs to the "
    "cut-off for one who had yet to begin.",
    brief="At a cut-off, the sessions and answers on a later report do not count.",
    why="Sessions have no dates of their own, so those before the cut-off cannot be told from those after it.",
)

ALL = [
    CUT_OFF,
    LATER_REPORTS,
    *(SAS, TREATED, DISPOSITION, STRATA, BASELINE, BOTH_SUMMARIES, LAB_GRADES, CREATININE, BASELINE_MEDICATION),
    *(SMOKING, PHASES, MALIGNANCY_AT_BASELINE, EVENTS, FACTORS, MET_HOURS, REPEATS, VO2_MAX, PERIODS),
    *(SF36_ITEM_6, FACIT, PSQI, HADS, TIME_POINTS, EXPECTED, RANDOM_EFFECTS),
]
