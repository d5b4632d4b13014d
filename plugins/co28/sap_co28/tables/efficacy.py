"""Section 7.7: organ preservation and disease outcomes."""

from sap_co28 import derivations as base
from sap_co28 import readings
from sap_co28.derivations import DOWNSTAGED, HAD_CHEMOTHERAPY, HAD_TME
from sap_co28.endpoints import DFS, DIED, DRFS, IS_EVENT_THERAPY, LRFS, PRESERVED, THERAPY
from sap_co28.inputs import DS, REL, RELAPSE_SITES, TX
from sap_co28.populations import ACCRUED, EXCISED, TREATED
from sap_co28.surgery_forms import PATH, PRE
from sapkit.outputs import Count, Counts, Figure, FlowDiagram, KaplanMeierPlot, Landmark, Rate, Table, no_yes
from sapkit.plan import Output, case

_LOCAL = base.IS_LOCAL.any()
_ON_MRI = {
    "cT3 or worse": PRE["CT"].is_in("T3a", "T3b", "T3c", "T3d", "T4a", "T4b"),
    "Node positive disease": PRE["NODEPOS"] == "Y",
    "Circumferential radial margin (CRM) not clear": PRE["CRM"] == "N",
}
_NONE_ON_MRI = case(_ON_MRI).is_known()
_NONE_IN_SPECIMEN = (base.OF_LOCAL_EXCISION & (base.POOR_T1 | PATH["PT"].is_in("T2", "T3") | (PATH["NPOS"] > 0))).any()
_FAILED = (PRE["PD"] == "Y") | _NONE_ON_MRI | _NONE_IN_SPECIMEN
_WHY = [
    Count("Disease progression", PRE["PD"] == "Y"),
    Count("No response based on pre-excision MRI", _NONE_ON_MRI, [Count(*item) for item in _ON_MRI.items()]),
    Count("No response based on excision specimen", _NONE_IN_SPECIMEN & base.OF_LOCAL_EXCISION, [
        Count("Node positive disease", PATH["NPOS"] > 0),
        Count("ypT2", PATH["PT"] == "T2"),
        Count("ypT3", PATH["PT"] == "T3"),
        Count("ypT1 tumours with", base.POOR_T1, [Count(*item) for item in base.POOR_FEATURES.items()]),
    ]),
    Count("Treated with TME", HAD_TME),
]  # fmt: skip
_PATHWAY = Count("Accrued", rows=[
    Count("No chemotherapy", ~HAD_CHEMOTHERAPY),
    Count("Neoadjuvant chemotherapy", HAD_CHEMOTHERAPY, [
        Count("Neither excision nor TME", ~_LOCAL & ~HAD_TME, [Count(base.PENDING.label, base.PENDING)]),
        Count("Immediate TME", ~_LOCAL & HAD_TME),
        Count("TEMS or TAMIS", _LOCAL, [
            Count("ypT0 or good ypT1, N0", DOWNSTAGED, [
                Count(
                    "Surveillance: organ preserved", ~HAD_TME,
                    [Count("Salvage TME after a relapse", base.HAD_SALVAGE_TME)]
                ),
                Count("Subsequent TME", HAD_TME),
            ]),
            Count("Other pathology", ~DOWNSTAGED, [Count("Subsequent TME", HAD_TME), Count("No TME", ~HAD_TME)]),
        ]),
    ]),
])  # fmt: skip


def _relapses(kind: str, label: str) -> Count:
    sites = {site: [site] for site in RELAPSE_SITES[kind]}
    return Count(label, REL["KIND"] == kind, [Counts(REL["SITE"].recode(sites), "")])


_OUTCOMES: list[Output] = [
    Table("T31", "Summary of disease outcomes", section="7.7.2-7.7.4", population=EXCISED, rows=[
        Count("Patients who had a DFS event", DFS.had_event, [
            _relapses("LOCOREGIONAL", "Locoregional relapse"),
            _relapses("DISTANT", "Distant disease"),
            Count("Non-protocol therapy without a documented site of failure", DFS.ended_by(THERAPY), [
                Counts(
                    TX["TXCAT"].only("Radiotherapy", "Chemotherapy", "Immunotherapy", "Biologic therapy"), "",
                    where=IS_EVENT_THERAPY
                ),
            ]),
            Count("Death (due to any other reason)", DFS.ended_by(DIED)),
        ]),
        Count("Patients who were censored", DFS.censored, [
            Count("Alive at the clinical cut-off", ~DS.exists()), Count("Lost to follow-up", DS.exists()),
        ]),
        Count(
            "Patients with no complete excision", base.COMPLETE_EXCISION.is_missing(),
            [Count("With a relapse, which is in no rate", REL.exists())]
        ),
        Landmark(LRFS, 3, "3-year locoregional relapse rate", unit="years", complement=True),
        Landmark(DRFS, 3, "3-year distant relapse rate", unit="years", complement=True),
        Landmark(DFS, 3, "3-year disease-free survival", unit="years"),
    ], readings=[readings.POPULATIONS,
    readings.BOTH], footnotes=["Every relapse counts in its row, first event or not."]),
    *(
        Figure(
            name, f"Kaplan-Meier curve: {it.label}", section=it.section, population=EXCISED, plot=KaplanMeierPlot(it)
        )
        for name, it in {"F2": LRFS, "F3": DRFS, "F4": DFS}.items()
    ),
]  # fmt: skip

ALL: list[Output] = [
    Table("T30", "Summary of organ preservation", section="7.7.1", population=ACCRUED, readings=[readings.PATHWAY],
          rows=[
        no_yes("Received neoadjuvant chemotherapy", HAD_CHEMOTHERAPY, [
            Counts(_FAILED.yes_no(), "Disease progression or no response", rows={"Y": _WHY}),
            *(row for branch in _PATHWAY.rows[1:] if isinstance(branch, Count) for row in branch.rows),
        ]),
        Rate(
            "Organ preservation among chemotherapy and excision treated", PRESERVED, among=EXCISED.where, limits=[0.05]
        ),
        Rate(
            "Organ preservation among all chemotherapy treated", PRESERVED, among=TREATED.where & ~base.PENDING,
            limits=[0.05]
        ),
    ]),
    Figure(
        "T30-flow", "The pathway to organ preservation", section="7.7.1", population=ACCRUED, plot=FlowDiagram(_PATHWAY)
    ),
    *_OUTCOMES,
    *(output.repeat("chemotherapy", population=TREATED) for output in _OUTCOMES),
    *(output.repeat("preserved", where=PRESERVED, subset="with organ preservation") for output in _OUTCOMES),
]  # fmt: skip
