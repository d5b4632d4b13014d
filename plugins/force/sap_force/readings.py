"""What is done where the plan is wrong, silent or ambiguous."""

from sap_force.inputs import BL, DM
from sapkit.plan import Reading

FORMULA = Reading(
    "standard-intensity",
    "1.1",
    "slip",
    plan="Standard intensity is the starting dose times the planned cycles, 'by' the number of days.",
    done="It is divided by the days, with both ends counted. Only cycles that begin on or after the day of "
    "randomization count, and a cycle's whole dose is dated by its day 1, also for capecitabine.",
    brief="Dose intensity counts the cycles that begin on or after randomization, over their days.",
    why="Delivered intensity is divided by its days.",
)
MISSED_CYCLES = Reading(
    "missed-cycles",
    "1.1",
    "assumption",
    plan="Delivered intensity counts days to the last actual dose, yet includes missed cycles.",
    done="Each planned cycle after an agent's last dose adds dose 0 and its planned length. So does one with no row "
    "before the first on record after randomization, if it was due on or after that day. An agent with no dose after "
    "randomization has an RDI of 0. A participant with no cycle on record, given or omitted, has no RDI. Cycles "
    "beyond the plan count, and RDI is not capped at 100%.",
    brief="Each planned cycle that was not given adds a dose of 0 and its planned length. With no cycle on record "
    "there is no RDI.",
    why="Otherwise stopping early would raise the RDI. A lack of records does not show that nothing was given.",
)
CUT_OFF = Reading(
    "cut-off",
    "1.1, 2.2",
    "assumption",
    plan="It has no analysis before everyone has finished chemotherapy.",
    done="A participant who is alive at a cut-off has no RDI if they had a later dose; if they were within the 14 days "
    "of a capecitabine cycle or the 3 of an infusion; or if they were on study with cycles to go, and their last was "
    "within 8 weeks. Adherence is known once training has ended: 2 weeks after the last cycle, or at an earlier end "
    "of study. An undated dose or symptom form goes with its cycle, and an undated completion with the end of "
    "training.",
    brief="At a cut-off, a participant whose chemotherapy is still under way has no RDI.",
    why="A cycle's dose and the sessions are recorded as totals, which cannot be divided at a day.",
)
CHANGES = Reading(
    "changes-of-regimen",
    "1.1",
    "assumption",
    plan="It does not define the starting dose, or say how a change of regimen counts.",
    done="The starting dose is the agent's first after randomization. The plan at randomization stays the standard: a "
    "substituted agent adds nothing and is queried, and the agent it replaced has missed cycles.",
    brief="The regimen planned at randomization stays the standard, so a substituted agent adds nothing.",
    why="No equivalence between the agents' doses is given.",
)
DOSE_RECORDS = Reading(
    "dose-records",
    "1.1",
    "assumption",
    plan="It needs each cycle's dose and dates, and imputes neither.",
    done="An agent's rows in one cycle add up to one dose, dated by the first. If together they exceed both its usual "
    "dose and the participant's average by a quarter, they are entries of the same dose, and the latest stands. A dose "
    "of unknown size leaves no RDI or ARDI, but counts as not under a cut point that the known doses reach. An undated "
    "row has the day 1 of its cycle's other rows, or else is placed by its cycle's number; the run is refused if the "
    "RDI depends on its day.",
    brief="An agent's rows in one cycle add up to one dose. A dose of unknown size leaves no RDI.",
    why="The RDI needs only the total dose, the starting dose, and the first and last days.",
)
AGENTS = Reading(
    "ardi-agents",
    "1.1",
    "open",
    plan="ARDI considers all chemotherapy agents in a regimen.",
    done="It is the plain mean of their RDIs.",
    brief="The ARDI is the mean of the agents' RDIs.",
    why="Leucovorin is not itself chemotherapy, and 5-FU is given in two ways.",
    options={
        "no-leucovorin": "Leucovorin does not count; bolus and infusional 5-FU count as two agents.",
        "all": "Leucovorin and bolus 5-FU both count.",
        "no-leucovorin-or-bolus": "Neither leucovorin nor bolus 5-FU counts.",
    },
)
FORMS = Reading(
    "symptom-forms",
    "1.2, 2.2",
    "assumption",
    plan="Symptoms count over the course of chemotherapy; nothing is said of missing forms or answers.",
    done="Grades are those of Basch (2021); moderate or severe is 2 or 3. Forms dated before randomization are not "
    "used, nor are undated ones of a cycle before it; any later one is, also a cycle's second. Of two answers to an "
    "item on one form, the higher counts. A symptom with a skipped answer counts if no answer could change whether it "
    "is moderate or severe; otherwise it adds nothing to a count. With no symptom that counts, an outcome is missing.",
    brief="Symptoms have the composite grades of Basch (2021), of which 2 and 3 are moderate or severe. Only forms "
    "from randomization on count.",
    why="A participant who returned no form cannot be called free of symptoms.",
)
GROUPS = Reading(
    "symptom-groups",
    "2.2 A",
    "assumption",
    plan="Groups of similar symptoms are analysed, such as gastrointestinal ones.",
    done="Gastrointestinal: nausea, vomiting, diarrhea. Hands and feet: hand-foot syndrome, numbness. General: pain, "
    "fatigue, shortness of breath.",
    brief="Gastrointestinal: nausea, vomiting, diarrhea. Hands and feet: hand-foot syndrome, numbness. General: pain, "
    "fatigue, shortness of breath.",
    why="Each of the 8 symptoms is then in one group.",
)
CORRELATION = Reading(
    "working-correlation",
    "2.2 B, C",
    "open",
    plan="The Poisson models allow for overdispersion; C is by GEE, with no working correlation named.",
    done="B has the Pearson scale. C has a row for each form, time in weeks since randomization, no offset, and "
    "sandwich errors.",
    brief="Outcome B is modelled for each participant, and C for each form, with a working correlation.",
    why="Sandwich errors hold under overdispersion, whatever the correlation.",
    options={
        "exchangeable": "The working correlation is exchangeable.",
        "ar1": "It is autoregressive, by cycle, and only the last dated form of each numbered cycle is used.",
        "independence": "There is none.",
    },
)
FURTHER_COVARIATES = Reading(
    "further-covariates",
    "2.2",
    "open",
    plan="Exploratory models add covariates that are not prespecified, above all those that are imbalanced.",
    done="Each is added alone, and then all together. The setting may be a list.",
    brief="Further covariates are added each alone, and then all together.",
    why="The plan names none.",
    several=True,
    options={
        "imbalanced": "Those with a standardized difference over 0.1 are added.",
        **{it.name: f"{it.label} is added." for it in [DM["AGE"], DM["RACE"], *BL.variables.values()]},
    },
)
SUBGROUPS = Reading(
    "subgroups",
    "2.2",
    "assumption",
    plan="Analyses are stratified by frailty status and by the duration of the intervention.",
    done="Frailty is as recorded at baseline. Duration is the planned treatment duration of the randomization.",
    brief="Frailty is as recorded at baseline, and duration as planned at randomization.",
    why="Training lasts as long as chemotherapy, and its actual length is an outcome.",
)
ADHERENCE = Reading(
    "adherence",
    "2.2",
    "assumption",
    plan="Heterogeneity by exercise adherence is explored, with no definition.",
    done="The training arm is split at 70% of the prescribed sessions. Each part is compared with all of usual care.",
    brief="The training arm is split at 70% of the prescribed sessions, and each part is compared with all of usual "
    "care.",
    why="Usual care has no adherence. These comparisons are not protected by randomization.",
)

ALL = [
    FORMULA,
    MISSED_CYCLES,
    CHANGES,
    DOSE_RECORDS,
    AGENTS,
    FORMS,
    GROUPS,
    CORRELATION,
    FURTHER_COVARIATES,
    SUBGROUPS,
    ADHERENCE,
    CUT_OFF,
]
