"""Derivations that trials share."""

from sapkit.derive.adam_endpoints import adtte_endpoint
from sapkit.derive.adverse_events import adverse_event_checks, date_of_event, is_related, treatment_emergent
from sapkit.derive.exposure import drug_exposure
from sapkit.derive.labs.grades import GRADE_SOURCES, LabGrades, creatinine_reading
from sapkit.derive.labs.measures import LabMeasure, above_normal, ctcae_grade, multiples_of_normal, urine_dipstick
from sapkit.derive.labs.results import has_lab_result
from sapkit.derive.missed_assessments import after_missed_assessments
from sapkit.derive.questionnaires import Scores
from sapkit.derive.recist import RESPONSES, Recist, best_percent_change
from sapkit.derive.records import is_listed, matching, prior_medication_reading, refuse_undated_death, taken_before
from sapkit.derive.time_to_event import Source, TimeToEvent
from sapkit.derive.windows import VisitValues, Window, is_baseline, is_latest, is_nearest, visit_windows

__all__ = [
    "GRADE_SOURCES",
    "RESPONSES",
    "LabGrades",
    "LabMeasure",
    "Recist",
    "Scores",
    "Source",
    "TimeToEvent",
    "VisitValues",
    "Window",
    "above_normal",
    "adtte_endpoint",
    "adverse_event_checks",
    "after_missed_assessments",
    "best_percent_change",
    "creatinine_reading",
    "ctcae_grade",
    "date_of_event",
    "drug_exposure",
    "has_lab_result",
    "is_baseline",
    "is_latest",
    "is_listed",
    "is_nearest",
    "is_related",
    "matching",
    "multiples_of_normal",
    "prior_medication_reading",
    "refuse_undated_death",
    "taken_before",
    "treatment_emergent",
    "urine_dipstick",
    "visit_windows",
]
