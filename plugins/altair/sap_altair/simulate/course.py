"""What happens to a simulated subject. The forms then record the part that was seen."""

from dataclasses import dataclass
from datetime import date, timedelta

from sap_altair.inputs import FTD_TPI, PLACEBO, STAGES
from sapkit.simulate import Subject

CUTOFF = date(2024, 6, 30)
COURSE = timedelta(days=28)


@dataclass(frozen=True)
class Course:
    """`starts` are the first days of the courses. `clears` is when ctDNA turns negative, if it does."""

    arm: str
    stage: str
    ctdna_positive: bool
    bsa: float
    enrolled: date
    starts: list[date]
    end: date
    end_reason: str
    scans: list[date]
    relapse: date | None
    clears: date | None
    death: date | None
    lost: bool
    seen_until: date

    @property
    def active(self) -> bool:
        return self.arm == FTD_TPI


def draw_course(subject: Subject) -> Course:
    arm, enrolled = subject.allocate({FTD_TPI: 1, PLACEBO: 1}), subject.enters(date(2020, 7, 8), date(2023, 6, 30))
    stage, positive = subject.choose(dict(zip(STAGES, (27, 46, 27), strict=True))), subject.chance(0.55)
    cured, treated = subject.chance(0.13), not subject.one_in(60, 11)
    median = (275 if arm == FTD_TPI else 140) * (0.75 if stage == "M1" else 1) * (0.85 if positive else 1.2)
    grows = enrolled + (
        timedelta(50_000) if cured else subject.wait(0.8 * median, shape=1.6 if arm == FTD_TPI else 1.05)
    )
    dies = min(
        grows + subject.wait(1500, shape=1.5),
        enrolled + (subject.days(20, 150) if subject.one_in(80, 30) else subject.wait(40_000)),
    )
    leaves = enrolled + subject.days(5, 500 if treated else 20) if subject.one_in(25, 7) or not treated else date.max
    seen_until = min(dies, leaves, CUTOFF)

    scans, relapse, day = [], None, enrolled + timedelta(days=56)
    while not relapse and (scan := day + subject.days(-6, 6)) <= seen_until:
        scans.append(scan)
        relapse = scan if scan >= grows else None
        day += timedelta(days=56 if day - enrolled < timedelta(days=360) else 91)

    endings = [(min(relapse + subject.days(1, 7), seen_until), "RELAPSE")] if relapse else []
    endings += [(seen_until, "DEATH" if dies == seen_until else "REFUSAL")] if seen_until < CUTOFF else []
    if subject.chance(0.08 if arm == FTD_TPI else 0.02):
        endings.append((enrolled + subject.days(20, 140), subject.choose(["ADVERSE EVENT", "ADVERSE EVENT", "OTHER"])))
    (end, reason), starts, day = min(endings, default=(date.max, "")), list[date](), enrolled + subject.days(0, 4)
    while treated and len(starts) < 6 and day <= end:
        starts.append(day)
        day += COURSE + (subject.days(7, 14) if subject.chance(0.4 if arm == FTD_TPI else 0.03) else timedelta())
    if len(starts) == 6 and starts[-1] + COURSE <= end:
        end, reason = starts[-1] + COURSE, "COMPLETED"
    clears = enrolled + subject.days(20, 200) if cured or subject.chance(0.3 if arm == FTD_TPI else 0.12) else None
    death, lost = dies if dies == seen_until else None, leaves == seen_until
    bsa = round(min(max(subject.random.gauss(1.65, 0.16), 1.25), 2.2), 2)
    return Course(
        arm, stage, positive, bsa, enrolled, starts, end, reason, scans, relapse, clears, death, lost, seen_until
    )
