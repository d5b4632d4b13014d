"""Education materials, sessions and the end of the intervention."""

from datetime import timedelta

from sap_co21.inputs import INTV, SESS, SESSRS
from sap_co21.simulate.course import Course
from sapkit.simulate import Subject

_DETAILS = {
    "MISSED": {
        "Work or family commitments": 0.3,
        "Illness or injury": 0.15,
        "Vacation": 0.2,
        "Recurrent disease": 0.01,
    },
    "ADDITIONAL": {"Participant request": 0.7, "Consultant request": 0.4},
    "TOOL BOX": {"Exercise videos": 0.03, "Pedometer": 0.08, "Gym membership": 0.04},
}


def fill(person: Subject, course: Course) -> None:
    materials = course.treated and not (course.exercises and person.chance(0.02))
    endings = [(course.randomized + timedelta(days=1096), "COMPLETED")]
    endings += [(course.relapse, "RECURRENCE")] if course.relapse else []
    endings += [(course.seen_until, "DEATH" if course.death else "CHOICE")] if course.death or course.lost else []
    if person.chance(0.05):
        endings.append(
            (course.randomized + person.days(30, 900), person.choose(["CHOICE", "PHYSICIAN", "ADVERSE EVENT"]))
        )
    off, reason = min((it for it in endings if course.treated and it[0] <= course.seen_until), default=(None, None))
    person.add(
        INTV,
        GHE=materials,
        GHEREAS=None if materials else person.choose(["Participant refused", "Site oversight"]),
        STARTDTC=min(course.randomized + person.days(0, 14), off or course.seen_until) if course.treated else None,
        OFFREAS=reason,
        OFFDTC=off,
    )
    if not course.exercises:
        return

    keenness = person.random.betavariate(4, 1.3)
    reports = [(report.month, report.day) for report in course.reports if report.form == "3"]
    for month, day in reports or [("6", off or course.seen_until)]:
        first, planned = month == "6", 12 if month in ("6", "12") else 6
        extra = person.choose({0: 85, 1: 10, 3: 5})
        attended = [sum(person.chance(keenness * share) for _ in range(planned)) for share in (1, 0.95, 0.35)]
        person.add(
            SESS,
            MONTH=month,
            SESSDTC=day,
            MANDBS=attended[0],
            MANDPA=attended[1] if first else None,
            RECPA=None if person.chance(0.005) else attended[2],
            ADDBS=extra,
            ADDPA=extra // 2 if first else None,
        )
        for kind, applies in {"MISSED": attended[0] < planned, "ADDITIONAL": extra, "TOOL BOX": True}.items():
            for detail in person.some(_DETAILS[kind]) if applies else []:
                person.add(SESSRS, MONTH=month, SESSDTC=day, KIND=kind, DETAIL=detail)
