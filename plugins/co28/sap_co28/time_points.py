"""The reports of the treatment period, and the visits at which questionnaires and CEA are due."""

ON_TREATMENT = ("CHEMO", "PRE-EXCISION", "SURGERY")
PERIODS = {"during protocol treatment": ON_TREATMENT, "during follow-up": ("FOLLOW-UP",)}
MONTHS = (6, 12, 24, 36)
TIME_POINTS = ["Baseline", "Pre-excision", *(f"Month {month}" for month in MONTHS)]
CEA_VISITS = ["Pre-excision", *(f"Month {month}" for month in (*range(6, 37, 6), 48, 60))]
# A visit can fall outside the protocol's schedule.
VISIT_MONTHS = {f"Month {month}": month for month in (3, 6, 9, *range(12, 121, 6))}
VISITS = ["Baseline", "Pre-excision", *VISIT_MONTHS, "Unscheduled"]
