"""A synthetic export, at sizes near those of the published trial. It shows the report's form and nothing else."""

from sap_altair.simulate import adverse_events, baseline, follow_up, treatment, visits
from sap_altair.simulate.course import CUTOFF, draw_course
from sapkit.plan import Simulator
from sapkit.simulate import Subject


def _fill_forms(subject: Subject) -> None:
    course = draw_course(subject)
    for fill in (baseline.fill, treatment.fill, follow_up.fill, visits.fill, adverse_events.fill):
        fill(subject, course)


SIMULATOR = Simulator(_fill_forms, subjects=243, seed=1905, cutoff=CUTOFF)
