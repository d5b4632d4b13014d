"""One patient's forms, and what the report makes of them.

The usual patient enrols on 2018-01-02, has four cycles of CAPOX from 2018-01-08, is assessed on 2018-04-02, has a good
ypT1 excised on 2018-04-16, and is last seen on 2022-01-10, which is day 1366.
"""

from datetime import date, timedelta

from trials import outcomes, subject

# The protocol's doses in mg, at a BSA of 2.
DOSES = {
    "CAPOX": {"OXALIPLATIN": 260, "CAPECITABINE": 56000},
    "FOLFOX": {"OXALIPLATIN": 170, "LEUCOVORIN": 800, "BOLUS 5-FU": 800, "INFUSED 5-FU": 4800},
}
ENROLLED = {"ENRLDTC": "2018-01-02", "ELIGIBLE": "Y", "ECOG": 0, "CT": "T2"}
ASSESSED = {"PREDTC": "2018-04-02", "CT": "T1", "NODEPOS": "N", "CRM": "Y", "PD": "N", "PLAN": "LOCAL"}
COMPLETED = {"OFFDTC": "2018-03-26", "REASON": "COMPLETED"}
SEEN = {"FORM": "FOLLOW-UP", "SVSTDTC": "2022-01-10"}
UNOPERATED = {"PRE": [], "SURG": [], "PATH": [], "SV": []}
NORMAL = {"HGB": ("g/L", 120, 160), "CREAT": ("umol/L", 55, 110), "CEA": ("ug/L", 0, 5), "PLAT": ("10^9/L", 150, 400)}


def cycles(*numbers, regimen="CAPOX", start="2018-01-08"):
    rows = []
    for at, number in enumerate(numbers):
        day = date.fromisoformat(start) + timedelta(at * (21 if regimen == "CAPOX" else 14))
        for drug, dose in DOSES[regimen].items():
            given = {"EXSTDTC": day, "EXENDTC": day + timedelta(13 * (drug == "CAPECITABINE")), "EXDOSE": dose}
            rows.append({"REGIMEN": regimen, "EXTRT": drug, "VISITNUM": number, "BSA": 2, **given})
    return rows


def changed(rows, drug, cycle=None, **cells):
    return [row | cells if row["EXTRT"] == drug and cycle in (None, row["VISITNUM"]) else row for row in rows]


def operation(number=1, day="2018-04-16", procedure="TAMIS", **cells):
    return {"OPNUM": number, "SURGDTC": day, "PROC": procedure, "RESECT": "R0"} | cells


def specimen(number=1, **cells):
    margins = {"DEEP": "Negative", "DEEPMM": 5, "MUCOSAL": "Negative", "MUCOSALMM": 5}
    features = {"LYMPH": "N", "VASC": "N", "GRADE": "Well differentiated", "NODES": 0, "NPOS": 0, "DEPOSITS": "N"}
    return {"OPNUM": number, "SITE": "Rectum", "PT": "T1"} | margins | features | cells


def relapse(day, kind="LOCOREGIONAL", site="Rectum"):
    return {"KIND": kind, "SITE": site, "RELDTC": day}


def course(first, last, dose, site="Rectum"):
    return {"SITE": site, "RTSTDTC": first, "RTENDTC": last, "DOSE": dose}


def event(term="Diarrhea", grade=3, category="Gastrointestinal disorders", **cells):
    return {"FORM": "CHEMO", "AEBODSYS": category, "AEDECOD": term, "AETOXGR": grade} | cells


def lab(test, value, day, form="BASELINE", **cells):
    limits = dict(zip(("LBSTRESU", "LBSTNRLO", "LBSTNRHI"), NORMAL[test], strict=True))
    return {"FORM": form, "LBTESTCD": test, "LBSTRESN": value, "LBDTC": day} | limits | cells


def answers(day, value, visit="Baseline", items=range(1, 6)):
    return [{"QSCAT": "QLQ-C30", "QSTESTCD": f"Q{it}", "QSSTRESN": value, "QSDTC": day, "VISIT": visit} for it in items]


def forms(died="", **tables):
    """The usual patient's tables, with these in place of the usual ones."""
    usual = {
        "DM": [{"SEX": "M", "AGE": 60, "SITEID": "Centre", "DTHDTC": died}],
        "BL": [ENROLLED],
        "EX": cycles(1, 2, 3, 4),
        "OFF": [COMPLETED],
        "PRE": [ASSESSED],
        "SURG": [operation()],
        "PATH": [specimen()],
        "SV": [SEEN],
    }
    return usual | tables


class Patient:
    def __init__(self, derive, died="", cutoff="2023-09-30", setting="", as_of="", **tables):
        days = f"cutoff = {cutoff}" + (as_of and f"|as_of = {as_of}")
        self.run = derive(f"{days}|[readings]|{setting}", **forms(died, **tables))

    def values(self, output, level=None, statistic="n", by="", **key):
        """The results with these parts of the key; `by` is any part of the rows that enclose them."""
        study = self.run.study
        (table,) = [it for it in study.plan.outputs if it.name == output]
        wanted = {"statistic": statistic, **key, **({} if level is None else {"level": level})}.items()
        names = ("variable", "level", "by", "group", "statistic")
        keyed = [(dict(zip(names, it.key, strict=True)), it.value) for it in study[table].results.values()]
        return [value for own, value in keyed if wanted <= own.items() and by in own["by"]]

    def value(self, *arguments, **key):
        (found,) = self.values(*arguments, **key)
        return found

    def flag(self, name):
        return subject(self.run, name)[0]

    def outcome(self, name):
        return outcomes(self.run, name)[0]

    @property
    def queries(self):
        return [it for it in self.run.study.queries if it.subject]

    @property
    def queried(self):
        """The columns that a query cites."""
        return {it.column for it in self.queries}
