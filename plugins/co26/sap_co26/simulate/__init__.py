"""A synthetic export, at sizes near those of the published trial. It shows the report's form and nothing else."""

from sap_co26.simulate import baseline, exposure, follow_up, quality_of_life, reports
from sap_co26.simulate.course import CUTOFF, draw_course
from sapkit.plan import Simulator
from sapkit.simulate import Subject


def _fill_forms(patient: Subject) -> None:
    course = draw_course(patient)
    for fill in (baseline.fill, exposure.fill, follow_up.fill, reports.fill):
        fill(patient, course)
    follow_up.last_contact(patient, course, quality_of_life.fill(patient, course))


SIMULATOR = Simulator(_fill_forms, subjects=180, seed=26, cutoff=CUTOFF)
