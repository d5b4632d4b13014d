"""The baseline forms, and the sections that every report has."""

from datetime import date, timedelta

from sap_co28 import quality_of_life
from sap_co28.inputs import AE, BL, CAPOX, CAUSES_OF_DEATH, CM, DD, DM, DV, EXAM, LB, MH, QS, SMOKE, SV, TRANS, TX
from sap_co28.laboratory import CHEMISTRY, COAGULATION, HEMATOLOGY
from sap_co28.simulate.course import Course
from sap_co28.time_points import TIME_POINTS
from sapkit.simulate import Subject, adverse_events, item_answers, lab_results, smoking_history

_OF_CHEMOTHERAPY = {
    "Fatigue": 0.3,
    "Peripheral sensory neuropathy": 0.35,
    "Nausea": 0.2,
    "Diarrhea": 0.15,
    "Mucositis oral": 0.06,
}
_OF_SURGERY = {"Rectal hemorrhage": 0.12, "Fecal incontinence": 0.1, "Proctitis": 0.08, "Pain": 0.15}


def fill(patient: Subject, course: Course) -> None:
    age, eligible = min(max(round(patient.random.gauss(66, 10)), 31), 85), not patient.one_in(29, 8)
    sex = patient.add(DM, AGE=age, SEX=patient.choose({"M": 71, "F": 29}), DTHDTC=course.death)["SEX"]
    height = round(172 + 35 * (course.bsa - 1.95) + patient.random.gauss(0, 5))
    patient.add(
        BL,
        ENRLDTC=course.enrolled,
        ELIGIBLE=eligible,
        INELIG=None if eligible else "Pelvic MRI too old",
        HEIGHT=height,
        WEIGHT=round(3600 * course.bsa**2 / height, 1),
        BSA=course.bsa,
        DIAGDTC=patient.roughly(course.enrolled - patient.days(32, 90), no_day=0.1),
    )
    patient.add(SMOKE, **smoking_history(patient, age, course.enrolled))
    if patient.one_in(20, 14):
        patient.add(DV, DVDECOD="Surgery outside the protocol's window")
    if course.death:
        patient.add(DD, DDORRES=patient.choose(list(CAUSES_OF_DEATH)))
    if course.stopped_for_toxicity:
        patient.add(
            AE,
            FORM="CHEMO",
            AEBODSYS="Gastrointestinal disorders",
            AEDECOD="Diarrhea",
            AETOXGR=3,
            RELOXALI="3",
            AEDISC=True,
        )
    usual = patient.random.gauss(0.82, 0.08)
    for form, day, visit in course.reports:
        patient.add(SV, FORM=form, SVSTDTC=day)
        _safety(patient, course, form, day, visit)
        if visit in TIME_POINTS and not patient.one_in(30, 19) and patient.chance(0.88):
            stoma = course.stoma and visit.startswith("Month")
            skipped = dict.fromkeys([*(["Q58", "Q59"] if sex == "M" else ["Q56", "Q57"]), *["Q55"] * (not stoma)])
            for scores in quality_of_life.ALL:
                wellbeing = usual - 0.06 * (visit == "Pre-excision") + patient.random.gauss(0, 0.04)
                answers = item_answers(patient, scores.instrument, wellbeing, Q48=1 + stoma, **skipped)
                patient.add_each(QS, answers, QSDTC=day, VISIT=visit)
    # A relapse comes with a contact, which is later than even its imputed day.
    if course.relapsed and not course.death and course.last_day < course.relapsed + timedelta(days=15):
        patient.add(SV, FORM="SHORT", SVSTDTC=course.relapsed + timedelta(days=30))


def _safety(patient: Subject, course: Course, form: str, day: date, visit: str) -> None:
    drugs = ["RELOXALI", *(["RELCAPE"] if course.regimen == CAPOX else ["RELLV", "RELFU"])]
    terms, causes = (
        (_OF_CHEMOTHERAPY, drugs)
        if form in ("CHEMO", "PRE-EXCISION")
        else (_OF_SURGERY, ["RELSURG", *["RELRT"] * course.irradiated])
    )
    for event in adverse_events(
        patient, {term: chance * (0.3 if form == "FOLLOW-UP" else 1) for term, chance in terms.items()}, 0.09
    ):
        relations = {name: patient.choose("123445") for name in causes if form != "BASELINE"}
        patient.add(AE, FORM=form, AESTDTC=day, **event, **relations, AEDISC=False)
    measures = [*HEMATOLOGY, *CHEMISTRY] * (form in ("BASELINE", "CHEMO", "PRE-EXCISION")) + COAGULATION * (
        form in ("BASELINE", "PRE-EXCISION")
    )
    tests = [measure.test for measure in measures] + ["CEA"] * (bool(visit) and form != "SHORT")
    for result in lab_results(
        patient, tests, spread=0.9 if form == "CHEMO" else 0.45, conventional=patient.one_in(4, 1)
    ):
        patient.add(LB, FORM=form, LBDTC=day, VISIT=None if form == "BASELINE" else visit, **result)
    for method in patient.some({"Sigmoidoscopy": 0.6, "Colonoscopy": 0.3, "CT": 0.5, "MRI": 0.4}) if visit else []:
        tumour = {"BASELINE": 20, "PRE-EXCISION": 6}.get(form, 0) * (method != "CT")
        patient.add(
            EXAM,
            FORM=form,
            METHOD=method,
            EXAMDTC=day,
            RESULT=patient.choose({"NORMAL": 5, "BENIGN": 1, "MALIGNANT": tumour}),
        )
    for name in patient.some({"Ondansetron": 0.5 * (form == "CHEMO"), "Loperamide": 0.06, "Ramipril": 0.1}):
        patient.add(CM, FORM=form, CMTRT=name, CMSTDTC=day)
    for name in patient.some(
        dict.fromkeys(["Hypertension", "Diabetes", "Deep vein thrombosis"], 0.2 if form == "BASELINE" else 0.01)
    ):
        if (form, name) not in course.problems:  # an undated row would repeat the earlier one exactly
            course.problems.add((form, name))
            patient.add(MH, FORM=form, MHTERM=name)
    if form != "BASELINE" and patient.chance(0.008):
        patient.add(TRANS, FORM=form, PRODUCT=patient.choose({"Red blood cells": 4, "Platelets": 1}), TRDTC=day)
    if form == "FOLLOW-UP" and patient.chance(0.01):
        patient.add(TX, FORM=form, TXCAT="Chemotherapy", TXTRT="Capecitabine", TXSTDTC=day)
