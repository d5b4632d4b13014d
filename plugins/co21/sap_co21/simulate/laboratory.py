"""The laboratory results on a report."""

from datetime import date

from sap_co21.inputs import LB
from sap_co21.laboratory import CHEMISTRY, HEMATOLOGY
from sap_co21.simulate.course import Report
from sapkit.simulate import Subject, lab_results


def fill(person: Subject, report: Report, day: date) -> None:
    baseline = report.form == "1"
    tests = ["CEA", *["GLUC"] * (report.month in ("0", "12", "24", "36"))]
    tests += [measure.test for measure in [*HEMATOLOGY, *CHEMISTRY] if baseline]
    for result in lab_results(person, tests, spread=0.4, conventional=person.one_in(30, 2)):
        person.add(
            LB,
            FORM=report.form,
            LBDTC=day,
            **(result | ({"LBFAST": person.chance(0.95)} if "LBFAST" in result else {})),
        )
