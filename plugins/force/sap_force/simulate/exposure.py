"""The chemotherapy as planned and as given, with reductions, delays and early stops."""

from datetime import date, timedelta
from typing import NamedTuple

from sap_force.inputs import EX, PLAN
from sapkit.simulate import Subject


class Regimen(NamedTuple):
    share: int
    interval: int  # days
    per_quarter: int  # cycles in 3 months
    doses: dict[str, int]  # mg/m²


_FLUOROURACIL = {"INFUSED 5-FU": 2400, "BOLUS 5-FU": 400, "LEUCOVORIN": 400}
REGIMENS = {
    "FOLFOX": Regimen(share=42, interval=14, per_quarter=6, doses={"OXALIPLATIN": 85, **_FLUOROURACIL}),
    "CAPOX": Regimen(share=38, interval=21, per_quarter=4, doses={"OXALIPLATIN": 130, "CAPECITABINE": 28_000}),
    "5-FU/LV": Regimen(share=8, interval=14, per_quarter=6, doses=_FLUOROURACIL),
    "Capecitabine": Regimen(share=12, interval=21, per_quarter=4, doses={"CAPECITABINE": 35_000}),
}


def give_chemotherapy(person: Subject, regimen: str, months: int, randomized: date) -> dict[int, date]:
    _, interval, per_quarter, planned = REGIMENS[regimen]
    doses, number = {agent: float(dose) for agent, dose in planned.items()}, per_quarter * months // 3
    for agent in planned:
        person.add(PLAN, EXTRT=agent, CYCLES=number, INTERVAL=interval)
    day, cycles = randomized + person.days(-2 * interval + 1, 7), {}
    for cycle in range(1, 1 + (1 if person.one_in(90, 40) else number)):
        cycles[cycle] = day
        for agent, dose in doses.items() if not person.one_in(90, 70) else ():
            person.add(EX, EXTRT=agent, VISITNUM=cycle, EXSTDTC=day, EXDOSE=0 if person.chance(0.015) else dose)
        if person.chance(0.025):
            break
        for agent in list(doses):
            doses[agent] = round(doses[agent] * (0.8 if person.chance(0.07) else 1), 1)
            if agent in ("OXALIPLATIN", "BOLUS 5-FU") and person.chance(0.012 * cycle):
                del doses[agent]
        if "CAPECITABINE" in doses and person.chance(0.01):
            doses = {
                "INFUSED 5-FU": 2400.0,
                **{agent: dose for agent, dose in doses.items() if agent != "CAPECITABINE"},
            }
        day += timedelta(interval + person.choose({0: 80, -1: 3, 1: 4, 7: 11, 14: 2}))
    return cycles
