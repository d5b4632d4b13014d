"""What is done where the plan is wrong, silent or ambiguous."""

from sapkit.derive import GRADE_SOURCES
from sapkit.plan import Reading

POPULATIONS = Reading(
    "populations",
    "3, 10.1",
    "input",
    plan="Exclusions, relapse at baseline and changed ctDNA results are settled outside the plan.",
    done="They come from the REVIEW table. Its INELIG decides who leaves the FAS as ineligible. Where that is not "
    "given, a reason in FASEXCL excludes the subject, with a query; a word for none does not. A subject with no row "
    "stays in every analysis. The FAS lies within ITT, and all three populations keep the arm as allocated.",
    brief="The review of cases decides who is ineligible. All populations keep the arm as allocated.",
    why="A remark must not change a population unseen. The plan names no analysis by the treatment received.",
)
SAFETY_POPULATION = Reading(
    "safety-population",
    "3",
    "open",
    plan="The SP is the enrolled subjects who were treated.",
    done="A treated subject whose enrollment was a duplicate or erroneous is queried.",
    brief="A subject may have been treated although the enrollment was a duplicate or an error.",
    why="The plan also calls ITT 'all enrolled subjects'. Read so, the SP loses such a subject's adverse events.",
    options={"within-itt": "Such a subject is not in the SP.", "all-treated": "Such a subject is in the SP."},
)
DATES = Reading(
    "dates",
    "4.1, 4.2",
    "as written",
    plan="Nothing is imputed, and clinical conferences have the last word on events and censoring.",
    done="A partial date that could decide an endpoint is refused until it is completed or adjudicated; any other "
    "counts as missing, except where every day that it could be gives the same answer. The conferences' decisions are "
    "the adjudication file. An event that follows more than 26 weeks without imaging is queried for them, as is an "
    "adjudication that leaves DFS2 longer than DFS1.",
    brief="Partial dates are not imputed. The conferences' decisions enter as adjudications.",
    why="A guessed date would be an imputation.",
)
RELAPSES = Reading(
    "relapses",
    "4.2 (3), 10.1",
    "assumption",
    plan="A relapse is dated by its earliest diagnosis, and the events are broken down.",
    done="The earliest date on any relapse form is the event. The sites are those diagnosed on that date, so a subject "
    "may count under several. The listing has every relapse.",
    brief="The earliest date on any relapse form is the event; a subject may have several sites on that day.",
    why="A later relapse is no part of the event.",
)
SECOND_CANCERS = Reading(
    "second-cancers",
    "4.2 (3), (4)",
    "assumption",
    plan="One sentence lists the cancers that are no DFS2 event, and its qualifiers could attach to several.",
    done="Gastric, colorectal and esophageal cancers are no event only if intramucosal, and cervical cancer only if "
    "curatively resected. Basal and squamous skin cancers never are. A cancer counts if confirmed after enrollment. "
    "One whose depth is not recorded counts as invasive, and is queried.",
    brief="A second cancer is no event if it is an intramucosal gastric, colorectal or esophageal cancer, a "
    "curatively resected cervical cancer, or a basal or squamous skin cancer.",
    why="Otherwise an invasive colorectal cancer would end DFS1 but not DFS2.",
)
CTDNA_TEST = Reading(
    "ctdna-test",
    "4.2 (6)",
    "open",
    plan="The test that counts is called both the one immediately after treatment and the latest.",
    done="Only positive and negative results after the recorded end of treatment count; one on that day is queried. "
    "Where the end has no full date, it is 28 days after course 6 began for those who completed treatment; for the "
    "others, only a result that is surely later counts. A subject with no such result has not converted.",
    brief="Conversion is judged by a positive or negative ctDNA result after the end of treatment; with none, a "
    "subject has not converted.",
    why="The two descriptions conflict whenever there are several tests.",
    options={"first": "The first such result is used.", "last": "The last such result is used."},
)
CTDNA_REPEATS = Reading(
    "ctdna-repeats",
    "4.2 (6), 10.2.6",
    "assumption",
    plan="Nothing is said of two ctDNA results of one day.",
    done="A positive result prevails over a negative one, and either over an unmeasurable one. Each case is queried.",
    brief="Of two ctDNA results for one day, a positive one prevails.",
    why="A subject in whom ctDNA was detected that day has not turned negative.",
)
END_OF_TREATMENT = Reading(
    "end-of-treatment",
    "8.1",
    "assumption",
    plan="Treated subjects have either completed or discontinued treatment.",
    done="The end-of-treatment form says which. With no form, treatment is still over for a subject who died, was lost "
    "to follow-up, began a post-treatment or has had no dose for 8 weeks. Where no reason is recorded, 6 completed "
    "courses are a completion, and fewer are a discontinuation whose reason is missing.",
    brief="With no end-of-treatment form, treatment is over at death, loss to follow-up, a later therapy, or 8 weeks "
    "without a dose.",
    why="A form that is late does not keep a subject on treatment.",
)
COURSES = Reading(
    "courses",
    "4.2 (8), 9.3",
    "input",
    plan="Completed courses and dose changes are counted, but not defined.",
    done="Completion, skips, delays and missed doses are as recorded for each course. A dose is reduced if it is "
    "below the first, and the reduction is measured from that. An untreated subject has no value; "
    "one still on treatment at the cut-off has no completion rate and no pattern 2. "
    "A row with no dose is no administration, and a course on several rows is complete if any says so. A course "
    "beyond the sixth counts, so a completion rate can pass 100%. An answer that is missing for a course is not "
    "taken for No: the subject's value is missing, unless another course settles it.",
    brief="A dose is reduced if it is below the first. Those untreated or still on treatment have no completion rate.",
    why="The protocol's criteria are not in the plan.",
)
UNKNOWN_DOSES = Reading(
    "unknown-doses",
    "4.1, 9.3",
    "as written",
    plan="Missing values are not imputed.",
    done="A course of unknown dose or date counts as given, and only the values that need what is unknown are missing. "
    "Rows of one course add up, unless they overlap and hold more doses than its days allow: then they count once if "
    "they agree, and the amount is unknown if they do not.",
    brief="A course of unknown dose or date counts as given; only the values that need them are missing.",
    why="A sum of the known doses alone would understate the exposure.",
)
ANSWERS = Reading(
    "repeated-answers",
    "4.2 (9), (10), 4.4 (1)",
    "assumption",
    plan="Of several questionnaires the nearest is used. Nothing is said of two on one day.",
    done="An item with two different answers is missing, and is queried.",
    brief="An item with two different answers is missing.",
    why="Their average is an answer that the subject never gave.",
)
WINDOWS = Reading(
    "windows",
    "4.4 (2)",
    "assumption",
    plan="The last window lies 30 days after the tests at the end of treatment.",
    done="Each test counts from its own end-of-treatment result, or else from the end of treatment. One result may "
    "serve two time points. For the untreated, the baseline window ends at enrollment. For those who "
    "complete it, treatment ends 28 days after course 6 begins. The day a post-treatment starts is in no window. "
    "Tumor markers have no window: their baseline is the last result on or before the first dose.",
    brief="A value belongs to a time point by the plan's windows, which close when a later therapy begins.",
    why="The plan gives no date where that test or course is lacking.",
)
COVARIANCE = Reading(
    "covariance",
    "5.4 (7)",
    "as written",
    plan="If the model does not converge, the covariance changes to AR(1), CS and VC in turn.",
    done="That is done for each scale, and the table says which converged.",
    brief="For each scale, the plan's covariance structures are tried in turn until one converges.",
    why="A reader must know which model gave the numbers.",
)
FINE_GRAY = Reading(
    "fine-gray-ties",
    "5.4 (14), 10.2.6",
    "assumption",
    plan="The sample code asks for exact ties in the Fine-Gray model.",
    done="Ties are Breslow's. A conversion on the day of a competing event counts as a conversion.",
    brief="A conversion on the day of a competing event counts as a conversion.",
    why="The model has no exact likelihood. What SAS does with that code is unconfirmed.",
)
ORGAN_FUNCTION = Reading(
    "organ-function",
    "9.1",
    "assumption",
    plan="Renal and liver function are classed, with no formula.",
    done="Clearance is as recorded, and else by Cockcroft and Gault. The NCI liver class uses baseline bilirubin and "
    "AST.",
    brief="Creatinine clearance is as recorded, or else by Cockcroft and Gault. The NCI liver class uses baseline "
    "bilirubin and AST.",
    why="These are the usual definitions.",
)
LESIONS = Reading(
    "primary-lesions",
    "9.1",
    "assumption",
    plan="The pathological and surgical findings describe one primary lesion.",
    done="Of several, the one with the deepest invasion is tabulated, with a query. The listings have them all.",
    brief="Of several primary lesions, the most deeply invading is tabulated.",
    why="Each subject counts once, and the deepest lesion sets the stage.",
)
STRATIFICATION = Reading(
    "stratification",
    "10.1, 10.2.2",
    "open",
    plan="The strata are stage and ctDNA, but stage alone if a stratum has a group with no event.",
    done="This is decided for each endpoint and population, and printed. The primary analysis uses the corrected "
    "factors, and a sensitivity analysis those at registration.",
    brief="Whether to use both stratification factors is decided for each endpoint and population.",
    why="A group could be an arm within a stratum, or the stratum itself.",
    options={
        "either-arm": "Stage alone is used if either arm has no event in some stratum.",
        "whole-stratum": "Stage alone is used only if some stratum has no event at all.",
    },
)
SUBGROUPS = Reading(
    "subgroups",
    "10.3.1",
    "slip",
    plan="The list of subgroups repeats stage and location.",
    done="Each appears once. A site or level with no estimate keeps its row, as NE.",
    brief="An item that the plan lists twice is shown once. A level with no estimate keeps its row.",
    why="The repeats would be identical.",
)
ADVERSE_EVENTS = Reading(
    "adverse-events",
    "11.1",
    "assumption",
    plan="No period is set for adverse events. The terms of each risk group are fixed before the lock.",
    done="Every recorded event counts, and one that began before the first dose is queried. An event led to death if "
    "it was fatal or of grade 5. The risk groups come from the RISK table.",
    brief="Every recorded adverse event counts. One led to death if it was fatal or of grade 5.",
    why="The plan does not limit the tables to treatment-emergent events.",
)
DIFFERENCES = Reading(
    "five-points",
    "11.1.7",
    "assumption",
    plan="Events with a difference of 5% or more are extracted for each subgroup item.",
    done="A term is shown if, within either arm, two categories of the item differ by 5 percentage points or more.",
    brief="A term is shown if, within either arm, two categories differ by 5 percentage points or more.",
    why="The section's title compares intrinsic factors, not arms.",
)
LAB_GRADES = Reading(
    "lab-grades",
    "11.2.3.2, 11.2.3.3",
    "open",
    plan="Results are graded by CTCAE 5.0, and the worst is tabulated.",
    done="Every result after the first dose counts, in a window or not, and in each direction that CTCAE grades, high "
    "blood counts too. Symptoms are not assumed. The worst value is the most extreme at the worst grade, on its first "
    "date. Recovery is the first later day on which every result is of grade 2 or lower, whatever a missing normal "
    "limit may be. A result that is abnormal whatever that limit counts at the lowest grade that it can have.",
    brief="Every result after the first dose counts, in each direction that CTCAE grades.",
    why="A result alone shows no symptom, and a window would hide a nadir.",
    options=GRADE_SOURCES,
)
LATER_THERAPY = Reading(
    "later-therapy",
    "11.2.3.2, 11.2.3.3",
    "open",
    plan="A post-treatment closes the last two time points, but no period is set for the worst grade.",
    done="The setting decides for the worst grade, the worst value and recovery. A sample of the day on which the "
    "post-treatment began counts either way.",
    brief="The plan does not say when the laboratory's period ends.",
    why="Such a result may be the toxicity of either treatment.",
    options={
        "counted": "Results after a post-treatment began count.",
        "left-out": "Results after a post-treatment began are left out.",
    },
)
CALCIUM = Reading(
    "calcium",
    "11.2.4.2",
    "open",
    plan="Calcium is graded by CTCAE 5.0.",
    done="The setting decides which value is graded.",
    brief="The plan does not ask for a correction of calcium.",
    why="CTCAE's limits are for corrected calcium, but the plan names no correction, and a site may have made it.",
    options={
        "recorded": "Calcium is graded as recorded.",
        "corrected": "Calcium is corrected for the albumin of the same day.",
    },
)
CHARTS = Reading(
    "transition-charts",
    "11.2.3.4",
    "assumption",
    plan="A transition chart is prepared for each subject.",
    done="There is one chart for each test and arm, with one line for each subject.",
    brief="There is a chart for each test and arm.",
    why="A chart for each subject and test would fill thousands of pages.",
)
CUTOFF = Reading(
    "cut-off",
    "6",
    "assumption",
    plan="Safety and compliance are monitored during the trial, with no rule for records that span the day chosen.",
    done="In an analysis as of a cut-off, a course that was under way is not complete, and counts its doses of days 1 "
    "to 5 and 8 to 12 up to that day, at most those recorded. A skipped or missed dose that may have come later is "
    "unknown. An adverse event has not yet led to a discontinuation, reduction or skip that came later. A later dose "
    "or end of treatment shows that treatment went on. The background forms and the conferences' decisions on "
    "subjects, with their deviations, have no date and count from enrollment.",
    brief="At a cut-off, a course under way counts only its doses up to that day.",
    why="The forms give each course's total of doses, and no date for what an adverse event led to.",
)

ALL = [
    *(POPULATIONS, SAFETY_POPULATION, DATES, RELAPSES, SECOND_CANCERS, CTDNA_TEST, CTDNA_REPEATS, END_OF_TREATMENT),
    *(COURSES, UNKNOWN_DOSES, ANSWERS, WINDOWS, COVARIANCE, FINE_GRAY, ORGAN_FUNCTION, LESIONS, STRATIFICATION),
    *(SUBGROUPS, ADVERSE_EVENTS, DIFFERENCES, LAB_GRADES, LATER_THERAPY, CALCIUM, CHARTS, CUTOFF),
]
