"""Randomization and the baseline forms."""

from sap_co26.inputs import BL, DM, DV, RAND, TUMOUR_SITES, VS
from sap_co26.simulate import history
from sap_co26.simulate.course import Course
from sapkit.simulate import Subject

_INELIGIBLE = ["Inadequate organ function", "Baseline imaging too old", "Prior immunotherapy"]


def fill(patient: Subject, course: Course) -> None:
    patient.add(DM, ARM=course.arm, DTHDTC=course.death and patient.roughly(course.death, no_day=0.03))
    ecog, site = (
        patient.choose({"0": 28, "1": 72}),
        patient.choose(dict(zip(TUMOUR_SITES, (22, 6, 38, 31, 3), strict=True))),
    )
    patient.add(RAND, RANDDTC=course.randomized, ECOG=ecog, TUMSITE=site)
    eligible = not patient.one_in(30, 11)
    patient.add(
        BL,
        ELIGIBLE=eligible,
        INELIG=None if eligible else patient.choose(_INELIGIBLE),
        ECOG=patient.choose(["0", "1"]) if patient.chance(0.08) else ecog,
        TUMSITE=patient.choose(TUMOUR_SITES) if patient.chance(0.04) else site,
        DIAGDTC=patient.roughly(course.randomized - patient.days(380, 2600), no_day=0.15, no_month=0.06),
    )
    if not patient.one_in(50, 21):
        area = round(patient.random.gauss(1.87, 0.2), 2)
        patient.add(VS, FORM="BASELINE", VSTESTCD="BSA", VSSTRESN=area, VSDTC=course.randomized - patient.days(0, 7))
    if patient.one_in(28, 17):
        patient.add(
            DV, DVDECOD=patient.choose(["Prohibited therapy", "Wrong treatment given", "Required tests not done"])
        )
    history.fill(patient)
