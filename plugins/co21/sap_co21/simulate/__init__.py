"""A synthetic export, at sizes near those of the published trial. It shows the report's form and nothing else."""

from sap_co21.simulate import activity, baseline, exposure, follow_up, quality_of_life
from sap_co21.simulate.course import CUTOFF, draw_course
from sapkit.plan import Simulator
from sapkit.simulate import Subject


def _fill_forms(participant: Subject) -> None:
    course = draw_course(participant)
    for fill in (baseline.fill, exposure.fill, activity.fill, quality_of_life.fill, follow_up.fill):
        fill(participant, course)


SIMULATOR = Simulator(_fill_forms, subjects=889, seed=21, cutoff=CUTOFF)
