"""What is done where the plan is wrong, silent or ambiguous."""

from sapkit.derive import GRADE_SOURCES, creatinine_reading
from sapkit.plan import Reading

DESIGN = Reading(
    "design",
    "5",
    "as written",
    plan="The treatment is promising if 30 or more of the patients accrued avoid radical surgery.",
    done="The rule is applied as it stands, to those who had chemotherapy and a local excision, and its error rates "
    "are also given at the size attained. A success is the organ preservation of 7.7.1.",
    brief="The design's rule is applied to those who had chemotherapy and a local excision; its error rates are also "
    "given at that size.",
    why="The rule was set for 50 patients, and is easier to meet with more.",
)
BOTH = Reading(
    "text-and-shells",
    "7.1, Tables 6, 31, 51, 52",
    "both",
    plan="The text asks for more than the shells show: means and standard errors, node counts, bone, the baseline "
    "LARS groups, and confidence limits.",
    done="They are added. Distances are given for any margin that has one.",
    brief="Rows that the plan's text asks for are added to those of its shell.",
    why="Text and shell both fit on the page.",
)
BASELINE = Reading(
    "baseline",
    "7.1, Tables 8-10",
    "as written",
    plan="The baseline is the closest evaluation on the baseline forms up to the first dose. Tables 8 to 10 leave out "
    "results from over 30 days before enrollment.",
    done="The last result up to the first dose is used, for investigations and questionnaires too; failing one, an "
    "undated result on those forms. The 30 days bind Tables 8 to 10 alone: an older creatinine or CEA is still the "
    "baseline of Tables 37 and 38.",
    brief="The baseline is the last result up to the first dose.",
    why="The window is in those tables' footnote, and not in the text.",
)
DURATION = Reading(
    "last-day",
    "7.4.1, 7.4.3",
    "open",
    plan="Duration runs to the last day of administration, plus the length of a cycle.",
    done="A patient who changed regimen is in both regimens' columns. Each cycle's dose is divided by its own BSA, "
    "which may be on another drug's row; if a cycle has none, the drug has no cumulative dose or intensity. A cycle "
    "with a dose of 0 was not given; one of unknown size was. A cycle's rows for one drug are one dose.",
    brief="A patient who changed regimen is in both regimens' columns. Each cycle's dose is divided by its own body "
    "surface area.",
    why="Counting to capecitabine's last tablet gives a perfect course a relative intensity of 86.6%.",
    options={"cycle-start": "Duration counts to day 1 of the last cycle.", "last-dose": "It counts to the last dose."},
)
NEVER_GIVEN = Reading(
    "drug-never-given",
    "7.4.2, 7.4.3",
    "assumption",
    plan="Each drug's modifications and doses are summarized over all chemotherapy treated patients.",
    done="A drug's column holds everyone who had its regimen. If the drug was always omitted, its cumulative dose and "
    "intensity are 0.",
    brief="A drug's column holds everyone who had its regimen, with a dose of 0 if that drug was always omitted.",
    why="Leaving such patients out would hide the largest modification.",
)
DIAMETERS = Reading(
    "diameter-bands",
    "Table 25",
    "open",
    plan="The longest diameter is banded at 2, 5 and 10 mm.",
    done="The largest lesion counts.",
    brief="The largest lesion counts.",
    why="CO.26's plan has the same bands in cm.",
    options={"mm": "The bands are in mm, as printed.", "cm": "The bands are in cm."},
)
OPERATIONS = Reading(
    "operations",
    "7.5.5, 7.5.6, 7.8.3",
    "assumption",
    plan="The shells describe one operation for each patient, but some have a local excision and then TME.",
    done="Each table describes the first operation by date, and its repeat the second. Any later ones are "
    "listed. Organ preservation and the origin of the times take every operation into account.",
    brief="Operations are numbered by date. Organ preservation and the origin of the times take all of them into "
    "account.",
    why="A patient could not otherwise have one margin or one stage.",
)
RADIOTHERAPY = Reading(
    "radiotherapy",
    "7.6, Table 29",
    "both",
    plan="The text asks for all who had pelvic radiation before TME; the shell is for those with a local excision.",
    done="Table 29 is repeated for all chemotherapy treated patients. The doses of several courses are added, and "
    "the duration runs from the first day of the first to the last day of the last. A course after TME is left out.",
    brief="The doses of several courses of radiotherapy are added. A course after TME is left out.",
    why="Radiation may precede an immediate TME, and may have a boost.",
)
PRESERVATION = Reading(
    "organ-preservation",
    "7.7.1, Table 30",
    "assumption",
    plan="The organ is preserved with ypT0 or good ypT1, N0, and no TME. Table 30 lists the poor features.",
    done="The worst specimen of the local excisions before any relapse decides, and the first must have a stage. ypTis "
    "counts as ypT0. A ypT1 is good if it is not poorly differentiated or undifferentiated, with no lymphovascular "
    "invasion and margins of at least 1 mm. N0 is no positive node, also if none was examined, and no tumour deposit "
    "(N1c). A feature that is not stated is not poor, and is queried. Declining an advised TME is no preservation. An "
    "operation on or after the day of a relapse that followed an excision is salvage, and does not undo it.",
    brief="The worst specimen of the local excisions before any relapse decides. A ypT1 is good with margins of 1 mm "
    "or more, no lymphovascular invasion and no poor differentiation.",
    why="The endpoint describes the outcome of the protocol's treatment.",
)
PENDING = Reading(
    "awaiting-surgery",
    "7.7.1",
    "assumption",
    plan="The rate among all who had chemotherapy assumes that their treatment has ended.",
    done="A patient with no operation and no decision against one, whose last cycle began within 26 weeks of the "
    "cut-off, is left out of it, and is queried. One who died, withdrew or was lost stays in, as not preserved. In "
    "Table 1 a patient is on study for those 26 weeks, and for 26 weeks after an excision at which TME was advised "
    "and not declined, or until that TME.",
    brief="A patient who still awaits surgery, within 26 weeks of the last cycle, is not in the rate of organ "
    "preservation.",
    why="The outcome of the former is not yet known.",
)
PATHWAY = Reading(
    "pathway",
    "Table 30",
    "assumption",
    plan="The shell splits patients by progression or no response, before and after excision, without definitions.",
    done="Progression is that on the Pre-Excision Report, or a reason for ending chemotherapy or forgoing surgery. No "
    "response on MRI is stage T3 or worse, positive nodes, or a margin that is not clear. No response in the specimen "
    "is ypT2 or worse, poor ypT1, positive nodes or deposits at a local excision. A patient may have several. One with "
    "none, no answer on progression and no good specimen is not assessed.",
    brief="A patient may have several of the reasons for which the organ was not preserved.",
    why="These are the shell's own rows.",
)
ORIGIN = Reading(
    "origin",
    "7.7.2-7.7.4",
    "assumption",
    plan="Times run from the complete excision, with no malignancy within 1 mm of the margins.",
    done="The origin is the first excision, local or TME, that has a pathology report, no margin that is positive or "
    "under 1 mm, and no R1 or R2, and is not salvage after a relapse that followed an excision. Patients with none are "
    "left out, and Table 31 counts them and their relapses. Times count both ends. "
    "Relapse rates are 1 minus Kaplan-Meier. Withdrawn consent counts as lost to follow-up. "
    "Only the Follow-up Report is a disease assessment. Of the censoring dates of a relapse endpoint, the first in "
    "the plan's order that a patient has is used.",
    brief="Times run from the first excision with clear margins of 1 mm or more; a patient with none is left out.",
    why="The plan gives such patients no origin.",
)
FIRST_EXCISION = Reading(
    "first-excision",
    "7.7.2-7.7.4",
    "assumption",
    plan="Only a complete excision starts the times to relapse.",
    done="A repeat of Table 31 times everyone from their first excision, local or TME, whatever its margins. An "
    "adjudicated outcome stands there too.",
    brief="This repeat times everyone from the first excision, whatever its margins.",
    why="Who never has a complete excision depends on the outcome, so leaving them out can flatter the rates.",
)
POPULATIONS = Reading(
    "outcome-populations",
    "3.2, 7.7.2-7.7.4",
    "both",
    plan="Section 3.2 asks for the rates with organ preservation; 7.7 for the excised and the chemotherapy-treated.",
    done="Table 31 and its figures are made for all three.",
    brief="The plan names three populations for these outcomes, so each is given.",
    why="Each is asked for.",
)
OTHER_THERAPY = Reading(
    "non-protocol-therapy",
    "7.7.4",
    "assumption",
    plan="Non-protocol radiotherapy, chemotherapy or biologic therapy on three reports is a DFS event.",
    done="Therapy in follow-up is no event. Nor is the radiotherapy of 7.6, even if it is also listed as other "
    "treatment, from a week before its first day to its last. Immunotherapy is biologic. Therapy that "
    "began before the origin is an event at day 1, and is queried.",
    brief="Neither the protocol's radiotherapy nor therapy in follow-up counts as an event of non-protocol therapy.",
    why="Those reports mostly precede the origin.",
)
GRADES = Reading(
    "ae-grades",
    "7.8.1, Tables 32-35",
    "both",
    plan="The text merges grades 4 and 5. The shells keep them apart, and their titles say non-hematologic.",
    done="Grades 4, 5 and 4-5 are printed. Every event on the adverse event sections counts, and a further total "
    "leaves out the blood disorders and low blood counts.",
    brief="Grades 4 and 5 are given apart and together. Non-hematologic events leave out blood disorders and low "
    "blood counts.",
    why="Text and shell both fit on the page, and the text excludes no event.",
)
REGIMEN = Reading(
    "ae-regimen",
    "7.8.1, Table 34",
    "assumption",
    plan="Related events are tabled for patients on FOLFOX and on CAPOX. Some patients have both.",
    done="They are in both denominators. An event related to oxaliplatin counts under the regimen of the last dose by "
    "its onset; if that is undated, under neither, with a query. The other drugs each belong to one regimen.",
    brief="A patient who had both regimens is in the N of both. An event related to oxaliplatin counts under the "
    "regimen of the last dose before it.",
    why="An event should not be laid to a regimen that had not begun.",
)
CREATININE = creatinine_reading("7.8.2.2, Table 37")
LAB_GRADES = Reading(
    "lab-grades",
    "7.8.2, Tables 8-10, 36-38",
    "open",
    plan="Results are graded by CTCAE, of no stated version. The shells grade PT and creatinine clearance.",
    done="The limits are those of version 4.03. Clearance takes the limits of chronic kidney disease. PT has no "
    "grades, and is Normal or High.",
    brief="The limits are those of CTCAE 4.03.",
    why="4.03 was current when the trial opened.",
    options=GRADE_SOURCES,
)
FINDINGS = Reading(
    "findings",
    "7.8.5, Table 43",
    "slip",
    plan="The three classes of results leave out a patient with both a normal and a malignant one.",
    done="The third class is at least one malignant result.",
    brief="A patient with any malignant result is classed as malignant.",
    why="Every patient must have one class.",
)
SCORING = Reading(
    "qol-scoring",
    "7.10.1",
    "slip",
    plan="Sore skin is scored from item 50, and one FIQL item is called Q3FJ. The coding of item 48 is not given.",
    done="Sore skin is item 51, and that item is Q3F. Item 48 is 2 with a stoma, so its mean score is the percentage "
    "with one. A prorated LARS total is capped at 42, and has three groups. Of two forms for a time point the later "
    "is used.",
    brief="Of two questionnaires for a time point, the later is used. A prorated LARS total is at most 42.",
    why="As printed, sore skin would repeat fecal incontinence, and LARS could leave its range.",
)
SEXUAL_INTEREST = Reading(
    "sexual-interest",
    "7.10.1.2",
    "open",
    plan="Sexual interest is reversed like the other functional scales, though its items ask in the other direction.",
    done="A rise in the score counts as an improvement.",
    brief="For sexual interest, a rise in the score counts as an improvement.",
    why="Public scorers disagree on the manual's rule.",
    options={"as-printed": "A high score is little interest.", "not-reversed": "A high score is much interest."},
)
EXPECTED = Reading(
    "qol-expected",
    "7.10.3, Table 48",
    "assumption",
    plan="The baseline's denominator is all accrued patients; the others are not given.",
    done="Later questionnaires are expected of those who completed them, and of evaluable patients who had the "
    "pre-excision visit, or were followed for that many months after their first operation.",
    brief="A later questionnaire is expected of the evaluable patients who were followed to that time point.",
    why="Time points that follow-up has not reached cannot have been expected.",
)
DIRECTION = Reading(
    "symptom-direction",
    "7.10.4.2",
    "open",
    plan="A change of -10 or lower is deterioration, on every scale.",
    done="Stoma status is no such scale.",
    brief="A change of 10 points is an improvement or a deterioration.",
    why="On a symptom scale a fall is an improvement.",
    options={"reversed": "On symptom scales a rise of 10 is deterioration.", "as-printed": "A fall of 10 always is."},
)
CUT_OFF = Reading(
    "cut-off",
    "7.4, 7.6, 7.8",
    "assumption",
    plan="The plan is for the final analysis, when all treatment has ended.",
    done="At an earlier cut-off, a course of capecitabine, infused fluorouracil or radiotherapy ends on that day, and "
    "its dose is the share of its calendar days that had passed. A drug's course with no likely last day takes the "
    "protocol's 14 or 2 days. A drug in mid-course has no intensity; the regimen's duration counts the whole cycle. "
    "A modification goes with day 1 of its cycle, and a discontinuation for an adverse event with the end of "
    "chemotherapy. Pathology and complications go with their operation, and a stay in hospital that ended later is "
    "ongoing. Any other undated record goes with its report or time point.",
    brief="At a cut-off, a course under way counts the share of its dose that had passed.",
    why="The forms give a course's total, and not its daily doses.",
)

ALL = [
    *(DESIGN, BOTH, BASELINE, DURATION, NEVER_GIVEN, DIAMETERS, OPERATIONS, RADIOTHERAPY),
    *(PRESERVATION, PENDING, PATHWAY, ORIGIN, FIRST_EXCISION, POPULATIONS, OTHER_THERAPY),
    *(GRADES, REGIMEN, LAB_GRADES, CREATININE, FINDINGS, SCORING, SEXUAL_INTEREST, EXPECTED, DIRECTION, CUT_OFF),
]
