"""A synthetic export, at sizes near those of the published trial. It shows the report's form and nothing else."""

from datetime import date

from sap_co28.simulate import exposure, forms, surgery
from sap_co28.simulate.course import CUTOFF, Course
from sapkit.plan import Simulator
from sapkit.simulate import Subject


def _fill_forms(patient: Subject) -> None:
    course = Course(patient.enters(date(2017, 8, 22), date(2020, 5, 19)), round(patient.random.gauss(1.95, 0.18), 2))
    for fill in (exposure.fill, surgery.fill, forms.fill):
        fill(patient, course)


SIMULATOR = Simulator(_fill_forms, subjects=58, seed=28, cutoff=CUTOFF)
