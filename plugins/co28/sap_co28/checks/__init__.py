"""Records that the plan's rules would pass over without a word."""

from sap_co28.checks import baseline, chemotherapy, follow_up, pathology, safety, surgery, time_points

ALL = [*baseline.ALL, *chemotherapy.ALL, *surgery.ALL, *pathology.ALL, *follow_up.ALL, *safety.ALL, *time_points.ALL]
