"""What is done where the plan is wrong, silent or ambiguous."""

from sapkit.derive import GRADE_SOURCES
from sapkit.plan import Reading

POPULATIONS = Reading(
    "populations", "3, 10.1", "input",
    plan="Exclusions, relapse at baseline and changed ctDNA results are settled outside the plan.",
    done="They come from the REVIEW table. The FAS lies within ITT, and all three populations keep the arm as "
    "allocated.",
    why="The plan names no analysis by the treatment received.",
)  # fmt: skip
SAFETY_POPULATION = Reading(
    "safety-population", "3", "open",
    plan="The SP is the enrolled subjects who were treated.",
    done="A treated subject whose enrollment was a duplicate or erroneous is queried.",
    why="The plan also calls ITT 'all enrolled subjects'. Read so, the SP loses such a subject's adverse events.",
    options={"within-itt": "Such a subject is not in the SP.", "all-treated": "Such a subject is in the SP."},
)  # fmt: skip
DATES = Reading(
    "dates", "4.1, 4.2", "as written",
    plan="Nothing is imputed, and clinical conferences have the last word on events and censoring.",
    done="A partial date that could decide an endpoint is refused until it is completed or adjudicated; any other "
    "counts as missing. The conferences' decisions are the adjudication file.",
    why="A guessed date would be an imputation.",
)  # fmt: skip
SECOND_CANCERS = Reading(
    "second-cancers", "4.2 (3), (4)", "assumption",
    plan="One sentence lists the cancers that are no DFS2 event, and its qualifiers could attach to several.",
    done="Gastric, colorectal and esophageal cancers are no event only if intramucosal, and cervical cancer only if "
    "curatively resected. Basal and squamous skin cancers never are. A cancer counts if confirmed after enrollment. "
    "One whose depth is not recorded counts as invasive, and is queried.",
    why="Otherwise an invasive colorectal cancer would end DFS1 but not DFS2.",
)  # fmt: skip
CTDNA_TEST = Reading(
    "ctdna-test", "4.2 (6)", "open",
    plan="The test that counts is called both the one immediately after treatment and the latest.",
    done="Only positive and negative results after the recorded end of treatment count; one on that day is queried. "
    "A subject whose treatment has not ended has not converted.",
    why="The two descriptions conflict whenever there are several tests.",
    options={"first": "The first such result is used.", "last": "The last such result is used."},
)  # fmt: skip
COURSES = Reading(
    "courses", "4.2 (8), 9.3", "input",
    plan="Completed courses and dose changes are counted, but not defined.",
    done="Completion, skips, delays and missed doses are as recorded for each course. A dose is reduced if it is "
    "below the first, and the reduction is measured from that. An untreated subject has no value; "
    "one still on treatment at the cut-off has no completion rate and no pattern 2. "
    "A row with no dose is no administration, and a course on several rows is complete if any says so.",
    why="The protocol's criteria are not in the plan.",
)  # fmt: skip
WINDOWS = Reading(
    "windows", "4.4 (2)", "assumption",
    plan="The last window lies 30 days after the tests at the end of treatment.",
    done="Each test counts from its own end-of-treatment result, or else from the end of treatment. One result may "
    "serve two time points. For the untreated, the baseline window ends at enrollment. For those who "
    "complete it, treatment ends 28 days after course 6 begins. The day a post-treatment starts is in no window.",
    why="The plan gives no date where that test or course is lacking.",
)  # fmt: skip
COVARIANCE = Reading(
    "covariance", "5.4 (7)", "as written",
    plan="If the model does not converge, the covariance changes to AR(1), CS and VC in turn.",
    done="That is done for each scale, and the table says which converged.",
    why="A reader must know which model gave the numbers.",
)  # fmt: skip
FINE_GRAY = Reading(
    "fine-gray-ties", "5.4 (14), 10.2.6", "assumption",
    plan="The sample code asks for exact ties in the Fine-Gray model.",
    done="Ties are Breslow's. A conversion on the day of a competing event counts as a conversion.",
    why="The model has no exact likelihood. What SAS does with that code is unconfirmed.",
)  # fmt: skip
ORGAN_FUNCTION = Reading(
    "organ-function", "9.1", "assumption",
    plan="Renal and liver function are classed, with no formula.",
    done="Clearance is as recorded, and else by Cockcroft and Gault. The NCI liver class uses baseline bilirubin and "
    "AST.",
    why="These are the usual definitions.",
)  # fmt: skip
STRATIFICATION = Reading(
    "stratification", "10.1, 10.2.2", "open",
    plan="The strata are stage and ctDNA, but stage alone if a stratum has a group with no event.",
    done="This is decided for each endpoint and population, and printed. The primary analysis uses the corrected "
    "factors, and a sensitivity analysis those at registration.",
    why="A group could be an arm within a stratum, or the stratum itself.",
    options={
        "either-arm": "Stage alone is used if either arm has no event in some stratum.",
        "whole-stratum": "Stage alone is used only if some stratum has no event at all.",
    },
)  # fmt: skip
SUBGROUPS = Reading(
    "subgroups", "10.3.1", "slip",
    plan="The list of subgroups repeats stage and location.",
    done="Each appears once. A site or level with no estimate keeps its row, as NE.",
    why="The repeats would be identical.",
)  # fmt: skip
ADVERSE_EVENTS = Reading(
    "adverse-events", "11.1", "assumption",
    plan="No period is set for adverse events. The terms of each risk group are fixed before the lock.",
    done="Every recorded event counts, and one that began before the first dose is queried. An event led to death if "
    "it was fatal or of grade 5. The risk groups come from the RISK table.",
    why="The plan does not limit the tables to treatment-emergent events.",
)  # fmt: skip
DIFFERENCES = Reading(
    "five-points", "11.1.7", "assumption",
    plan="Events with a difference of 5% or more are extracted for each subgroup item.",
    done="A term is shown if, within either arm, two categories of the item differ by 5 percentage points or more.",
    why="The section's title compares intrinsic factors, not arms.",
)  # fmt: skip
LAB_GRADES = Reading(
    "lab-grades", "11.2.3.2, 11.2.3.3", "open",
    plan="Results are graded by CTCAE 5.0, and the worst is tabulated.",
    done="Every result after the first dose counts, in a window or not. Symptoms are not assumed, and calcium is "
    "graded as recorded. The worst value is the most extreme at the worst grade, on its first date.",
    why="A result alone shows no symptom, and a window would hide a nadir.",
    options=GRADE_SOURCES,
)  # fmt: skip
CHARTS = Reading(
    "transition-charts", "11.2.3.4", "assumption",
    plan="A transition chart is prepared for each subject.",
    done="There is one chart for each test and arm, with one line for each subject.",
    why="A chart for each subject and test would fill thousands of pages.",
)  # fmt: skip

ALL = [
    *(
        POPULATIONS,
        SAFETY_POPULATION,
        DATES,
        SECOND_CANCERS,
        CTDNA_TEST,
        COURSES,
        WINDOWS,
        COVARIANCE,
        FINE_GRAY,
        ORGAN_FUNCTION,
    ),
    *(STRATIFICATION, SUBGROUPS, ADVERSE_EVENTS, DIFFERENCES, LAB_GRADES, CHARTS),
]
