"""What happens to a simulated patient. The forms then record the part that was seen."""

from dataclasses import dataclass
from datetime import date, timedelta

from sap_co26.inputs import BSC, DURVA_TREME
from sapkit.data.sdtm import OFF_TREATMENT
from sapkit.simulate import Subject

CUTOFF = date(2018, 6, 30)
CYCLE, SCAN_INTERVAL = timedelta(days=28), timedelta(days=56)


@dataclass(frozen=True)
class Course:
    """`seen_until` is the last day of follow-up. `stop` ends study treatment or supportive-care reporting."""

    arm: str
    randomized: date
    start: date
    treated: bool
    liver: bool
    responds: bool
    scans: list[date]
    progression: date | None
    stop: date | None
    stop_reason: str
    death: date | None
    lost: bool
    seen_until: date

    @property
    def on_drug(self) -> bool:
        return self.treated and self.arm == DURVA_TREME

    @property
    def reporting_ends(self) -> date:
        return self.stop or self.seen_until

    def form_on(self, day: date) -> str:
        """The report that covers a day."""
        if day <= self.reporting_ends:
            return "TREATMENT" if self.on_drug else "BSC"
        if self.on_drug and day <= self.reporting_ends + CYCLE:
            return "POST-TREATMENT"
        if self.progression is None or day < self.progression:
            return "FOLLOW-UP" if self.on_drug else "BSC"
        return "SHORT" if day < self.randomized + 9 * CYCLE else "MINIMAL"

    def reports(self) -> list[tuple[date, str]]:
        """The day and form of each report but the Treatment Reports."""
        day, found = (self.reporting_ends + CYCLE if self.on_drug else self.start), []
        while self.treated and day <= self.seen_until:
            found.append((day, self.form_on(day)))
            day += CYCLE if found[-1][1] == "BSC" else SCAN_INTERVAL
        return found


def draw_course(patient: Subject) -> Course:
    arm = patient.allocate({DURVA_TREME: 2, BSC: 1})
    randomized = patient.enters(date(2016, 8, 10), date(2017, 6, 29))
    start, liver = randomized + patient.days(0, 3), patient.chance(0.7)
    treated = not patient.one_in(45, 7)
    responds = treated and patient.chance(0.035 if arm == DURVA_TREME else 0.01)

    median = (180 if arm == DURVA_TREME else 135) * (0.88 if liver else 1.35)
    dies = start + patient.wait(median, shape=1.25) + timedelta(days=400 * responds)
    grows = start + patient.wait(30) + timedelta(days=230 * responds + patient.choose({0: 85, 90: 11, 420: 4}))
    leaves = start + patient.days(0, 150) if patient.one_in(20, 4) or not treated else date.max
    seen_until = min(dies, leaves, CUTOFF)
    death = dies if dies == seen_until else None

    scans, progression = [], None
    due = randomized + SCAN_INTERVAL
    while treated and not progression and (scan := due + patient.days(-6, 4)) + timedelta(days=3) < seen_until:
        scans.append(scan)
        progression = scan if scan >= grows else None
        due += SCAN_INTERVAL

    endings = [(progression + patient.days(0, 3), "PROGRESSION")] if progression else []
    if arm == DURVA_TREME and patient.chance(0.3):
        reasons = [code for code in OFF_TREATMENT if code not in ("COMPLETED", "PROGRESSION", "DEATH")]
        endings.append((start + patient.days(10, 100), patient.choose([*reasons, "TOXICITY"])))
    if seen_until < CUTOFF:
        endings.append((seen_until, "DEATH" if death else "REFUSAL"))
    stop, reason = min((ending for ending in endings if ending[0] <= seen_until), default=(None, ""))
    lost = not death and seen_until < CUTOFF
    return Course(
        arm, randomized, start, treated, liver, responds, scans, progression, stop, reason, death, lost, seen_until
    )
