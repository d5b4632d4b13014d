"""The forms of an ordinary subject, who is enrolled and first dosed on 2021-04-01 (day 0), and ways to read her run."""

from datetime import date, timedelta

from trials import dataset, subject


def day(elapsed):
    return date(2021, 4, 1) + timedelta(elapsed)


def course(number, start=None, **details):
    """55 mg twice daily for ten days: 1100 mg, or 687.5 mg/m² at 1.6 m²."""
    start = 28 * (number - 1) if start is None else start
    dosing = {"EXSTDTC": day(start), "EXENDTC": day(start + 11), "EXDOSE": 55, "NDOSES": 20}
    return {"VISITNUM": number, **dosing, "COMPLETE": "Y", "SKIPPED": "N", "DELAYED": "N", "MISSED": "N", **details}


def courses(count):
    return [course(number) for number in range(1, count + 1)]


def person(**details):
    return [{"ARM": "FTD/TPI", "SITEID": "Site 1", "AGE": 68, "SEX": "F", "COUNTRY": "JPN", **details}]


def enrollment(**details):
    return [{"ENRLDTC": day(0), "BSA": 1.6, "STAGE": "M1", "LOCATION": "Rectum", "CTDNA": "POSITIVE", **details}]


def review(**details):
    return [{"BLRELAPSE": "N", "CTDNACHG": "N", **details}]


def ended(reason, when):
    return [{"REASON": reason, "EOTDTC": "" if when is None else day(when)}]


def scan(when, finding="N", method="Chest CT"):
    return {"METHOD": method, "EXAMDTC": day(when), "FINDING": finding}


def ctdna(*tests):
    return [{"CTDTC": "" if when is None else day(when), "RESULT": result} for when, result in tests]


def lab(test, when, value, unit, low="", high="", **details):
    result = {"LBTESTCD": test, "LBSTRESN": value, "LBSTRESU": unit, "LBSTNRLO": low, "LBSTNRHI": high}
    return {**result, "LBDTC": "" if when is None else day(when), **details}


def vital(test, when, value):
    return {"VSTESTCD": test, "VSSTRESN": value, "VSDTC": day(when)}


def event(**details):
    term = {"AEBODSYS": "Gastrointestinal disorders", "AEDECOD": "Nausea", "AEPTCD": 10028813}
    answers = {"AESER": "N", "AEREL": "Y", "AEDISC": "N", "AESKIP": "N", "AEREDUCE": "N", "AEOUT": "Not recovered"}
    return {**term, "AESTDTC": day(30), "AETOXGR": 1, **answers, **details}


def died(when, cause="DISEASE"):
    """The forms of a death, with no later sign of life."""
    return {"DM": person(DTHDTC=day(when)), "DD": [{"DDORRES": cause}], "SURV": [], "EXAM": []}


ORDINARY = {
    "DM": person(),
    "ENRL": enrollment(),
    "REVIEW": review(),
    "EX": courses(6),
    "EOT": ended("COMPLETED", 168),
    "EXAM": [scan(334)],
    "SURV": [{"SURVDTC": day(426), "LOST": "N"}],
}


def queried(run, table=None):
    """The messages of the queries on the subject: all, or those on one table."""
    return [it.message for it in run.study.queries if it.subject and (not table or it.file == f"{table}.csv")]


def numbers(run, *columns):
    return [float(it) if it else None for it in subject(run, *columns)]


def column(run, name, wanted, **where):
    return [row[wanted] for row in dataset(run, name, **where)]


def cells(run, output, statistic="n", group="FTD/TPI"):
    """One statistic of a table, by variable, level and enclosing rows."""
    (table,) = [it for it in run.study.plan.outputs if it.name == output]
    run.make(table)
    assert not run.failures
    return {it.key[:3]: it.value for it in run.exhibits[-1].results.values() if it.key[3:] == (group, statistic)}


def counted(run, output):
    """The variables and levels of the rows that count the subject."""
    return {key[:2] for key, value in cells(run, output).items() if value > 0}
