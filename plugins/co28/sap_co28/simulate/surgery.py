"""The pre-excision visit, operations, pathology, and then follow-up."""

from datetime import date, timedelta

from sap_co28.inputs import DS, REL, RELAPSE_SITES, TX
from sap_co28.simulate.course import CUTOFF, Course
from sap_co28.surgery_forms import (
    COMPL,
    COMPLICATIONS,
    LESION,
    NOSURG,
    NOT_STATED,
    PATH,
    POOR_GRADES,
    POSITIVE,
    PRE,
    RADIO,
    SURG,
)
from sapkit.plan import MONTH
from sapkit.simulate import Subject

_LAYERS = {"T0": None, "T1": "Submucosa", "T2": "Muscularis propria", "T3": "Subserosa"}


def fill(patient: Subject, course: Course) -> None:
    patient.add(
        PATH,
        OPNUM=0,
        PT="Unknown",
        LAYER=patient.choose(["Lamina propria", NOT_STATED]),
        DEEP="Not applicable",
        MUCOSAL="Not applicable",
    )
    if not course.regimen or course.death:
        return
    day, progressed, refuses = course.last_day + patient.days(12, 21), patient.one_in(58, 17), patient.one_in(58, 31)
    course.reports.append(("PRE-EXCISION", day, "Pre-excision"))
    patient.add(
        PRE,
        PREDTC=day,
        WEIGHT=round(42 * course.bsa - 2, 1),
        BSA=course.bsa,
        PD=progressed,
        NODEPOS=progressed,
        CRM=not patient.chance(0.02),
        CT="T3c" if progressed else patient.choose({"T0": 25, "T1": 25, "T2": 40, "T3a": 4, "Tx": 6}),
        PLAN="TME" if progressed else "REFUSAL" if refuses else "LOCAL",
    )
    for site in patient.some({"Rectum": 0.75, "Nodes": progressed}):
        patient.add(LESION, SITE=site, DIAMETER=round(patient.random.lognormvariate(2.5, 0.7)), NEW=site != "Rectum")
    if patient.one_in(29, 12):
        patient.add(TX, FORM="PRE-EXCISION", TXCAT="Radiotherapy", TXSTDTC=day)
    if refuses:
        patient.add(NOSURG, DECDTC=day, REASON="Patient refusal")
        return
    course.operated = day + patient.days(7, 25)
    advice = _operate(patient, course, 1, course.operated, "TME" if progressed else patient.choose(["TEMS", "TAMIS"]))
    if advice == "YES":
        course.irradiated = patient.chance(0.35)
        day = course.operated + patient.days(42, 56)
        if course.irradiated:
            patient.add(
                RADIO, SITE="Rectum", RTSTDTC=day, RTENDTC=day + patient.days(34, 39), DOSE=patient.choose([4500, 5040])
            )
        _operate(patient, course, 2, day + timedelta(days=90 * course.irradiated), "TME")
    _follow(patient, course, course.operated, can_salvage=advice in ("NO", "DECLINED"))


def _operate(patient: Subject, course: Course, number: int, day: date, procedure: str) -> str:
    radical, stage = procedure == "TME", patient.choose({"T0": 60 if number > 1 else 36, "T1": 34, "T2": 26, "T3": 4})
    close, invaded = stage != "T0" and not radical and patient.chance(0.12), stage != "T0" and patient.chance(0.12)
    positive_nodes = int(patient.chance(0.2 if radical else 0.02))
    report = patient.add(
        PATH,
        OPNUM=number,
        PT=stage,
        LAYER=_LAYERS[stage],
        DEPTH=patient.random.randint(1, 4) if stage == "T3" else None,
        LYMPH=invaded,
        VASC=patient.choose({"N": 9, "U": 1}),
        DEEP=POSITIVE if close and patient.chance(0.5) else "Negative",
        DEEPMM=0.5 if close else patient.random.randint(1, 9),
        MUCOSAL=patient.choose({"Negative": 30, NOT_STATED: 1}),
        MUCOSALMM=patient.random.randint(2, 12),
        NODES=patient.random.randint(8, 24) if radical else positive_nodes,
        NPOS=positive_nodes,
    )
    if not radical and not positive_nodes:
        report["DEPOSITS"] = "N"  # the advice below knows of no N1c
    good = not positive_nodes and (
        stage == "T0" or (stage == "T1" and not (close or invaded or report["GRADE"] in POOR_GRADES))
    )
    advice = "TME DONE" if radical else "NO" if good else patient.choose({"YES": 10, "DECLINED": 13})
    patient.add(
        SURG,
        OPNUM=number,
        SURGDTC=day,
        PROC=procedure,
        MINUTES=patient.random.randint(50, 130) * (1 + 2 * radical),
        RESECT="R1" if close else "R0",
        MESO="Total/complete" if radical else None,
        NEXT=advice,
        ONGOING=False,
        BLOOD=patient.choose([0, 10, 20, 50]) + 150 * radical,
        ICUDAYS=2 * patient.chance(0.2 if radical else 0.03),
        ADMDTC=day,
        DISDTC=day + (patient.days(3, 9) if radical else patient.days(0, 2)),
    )
    for kind in patient.some(dict.fromkeys(COMPLICATIONS, 0.12 if radical else 0.03)):
        patient.add(COMPL, OPNUM=number, KIND=kind, DETAIL=patient.choose(COMPLICATIONS[kind]))
    course.reports.append(("SURGERY", day, ""))
    course.stoma |= radical and patient.chance(0.6)
    return advice


def _follow(patient: Subject, course: Course, operated: date, *, can_salvage: bool) -> None:
    settled = course.last_day + timedelta(days=30)
    relapses = {kind: settled + patient.wait(420) for kind in patient.some({"LOCOREGIONAL": 0.13, "DISTANT": 0.08})}
    dies = min(settled + patient.wait(12_000), relapses.get("DISTANT", CUTOFF) + patient.wait(500))
    leaves = settled + patient.days(100, 700) if patient.one_in(14, 5) else date.max
    end = min(dies, leaves, CUTOFF)
    relapses = {kind: day for kind, day in relapses.items() if day < end - timedelta(days=45)}
    for kind, day in relapses.items():
        for site in dict.fromkeys(patient.choose(RELAPSE_SITES[kind][:3]) for _ in range(2)):
            patient.add(REL, KIND=kind, SITE=site, RELDTC=patient.roughly(day, no_day=0.1))
        patient.add(TX, FORM="SHORT", TXCAT="Chemotherapy", TXTRT="FOLFIRI", TXSTDTC=day + patient.days(15, 40))
    if can_salvage and "LOCOREGIONAL" in relapses:
        _operate(patient, course, 2, relapses["LOCOREGIONAL"] + timedelta(days=35), "TME")
    for month in (*range(6, 37, 6), 48, 60):
        day = operated + timedelta(round(month * MONTH)) + patient.days(-14, 21)
        if day <= end:
            course.reports.append(
                ("SHORT" if day > min(relapses.values(), default=end) else "FOLLOW-UP", day, f"Month {month}")
            )
    course.relapsed = max(relapses.values(), default=None)
    course.death = dies if dies == end else None
    if leaves == end:
        patient.add(DS, DSDECOD="LOST TO FOLLOW-UP", DSSTDTC=leaves)
