"""Section 7.5: exposure to durvalumab and tremelimumab."""

from sap_co26 import readings
from sap_co26.derivations import INFUSED
from sap_co26.inputs import DURVALUMAB, EX, TREMELIMUMAB
from sapkit.derive import drug_exposure

CYCLE_WEEKS = 4
PLANNED_DOSE = EX["EXTRT"].lookup({DURVALUMAB: 1500, TREMELIMUMAB: 75})  # mg

# 7.5.2
REDUCED = (INFUSED & (EX["EXDOSE"] < PLANNED_DOSE)).named("REDUCED", readings=[readings.MODIFICATIONS])
OMITTED, DELAYED, INTERRUPTED = ~INFUSED, EX["DELAY"] == "Y", EX["INTERR"] == "Y"
_DEVIATES = REDUCED | OMITTED | DELAYED | INTERRUPTED | (EX["EXDOSE"] > PLANNED_DOSE)
AS_PLANNED = (~_DEVIATES.any(per=[EX["EXTRT"]])).yes_no().named("ASPLAN")

# 7.5.1, 7.5.3
CYCLES = EX["VISITNUM"].where(INFUSED).count_distinct().where(INFUSED.any()).named("CYCLES", "Number of cycles")
ADEX = drug_exposure(
    "ADEX",
    drug=EX["EXTRT"],
    cycle=EX["VISITNUM"],
    date=EX["EXSTDTC"],
    dose=EX["EXDOSE"],
    days_after_last=7 * CYCLE_WEEKS,
    planned_per_week=PLANNED_DOSE / CYCLE_WEEKS,
    readings=[readings.MODIFICATIONS],
)
