"""The simulated visits and adverse events together."""

from sap_altair.simulate import adverse_events, visits
from sap_altair.simulate.course import Course
from sapkit.simulate import Subject


def fill(subject: Subject, course: Course) -> None:
    visits.fill(subject, course)
    adverse_events.fill(subject, course)
