"""Cases worked by hand from the plan's text: 85 mg/m² every 14 days, 12 cycles planned."""

from datetime import date, timedelta

import pytest

from sapkit.instruments import PRO_CTCAE
from trials import dataset, subject

RANDOMIZED = date(2019, 3, 1)


def cycles(doses, agent="OXALIPLATIN", first_day=0, delay_from=99):
    days = [first_day + 14 * number + 7 * (number + 1 >= delay_from) for number in range(len(doses))]
    return [
        {"EXTRT": agent, "VISITNUM": number, "EXSTDTC": RANDOMIZED + timedelta(day), "EXDOSE": dose}
        for number, (dose, day) in enumerate(zip(doses, days, strict=True), 1)
    ]


def form(cycle, **answers):
    shared = {"QSCAT": "PRO-CTCAE", "VISITNUM": cycle, "QSDTC": RANDOMIZED + timedelta(14 * (cycle - 1))}
    return [{"QSTESTCD": item, "QSSTRESN": answers.get(item, 0), **shared} for item in PRO_CTCAE.items]


@pytest.fixture
def one(derive):
    def randomized(agents=("OXALIPLATIN",), **records):
        return derive(
            DM=[{"ARM": "RT"}],
            RAND=[{"RANDDTC": RANDOMIZED, "DURATION": 6, "REGIMEN": "FOLFOX", "STAGE": "III"}],
            PLAN=[{"EXTRT": agent, "CYCLES": 12, "INTERVAL": 14} for agent in agents],
            **records,
        )

    return randomized


@pytest.mark.parametrize(
    ("given", "rdi"),
    [
        (cycles([85] * 12), 100),
        (cycles([85] * 12, delay_from=5), 100 * 155 / 162),
        (cycles([85] * 8), 200 / 3),
        (cycles([85] * 6 + [63.75] * 6), 87.5),
        (cycles([85] * 8 + [0] * 4), 200 / 3),
        (cycles([85, 85] + [68] * 5, first_day=-20), 50),
        (cycles([85], first_day=-5), 0),
    ],
    ids=["on time", "delayed", "stopped", "reduced", "omitted", "two cycles before randomization", "none after it"],
)
def test_relative_dose_intensity(one, given, rdi):
    (row,) = dataset(one(EX=given), "adrdi")
    assert float(row["RDI"]) == pytest.approx(rdi)


def test_with_no_cycle_and_no_form_nothing_is_known(one):
    assert subject(one(), "ARDI", "ANYTOX", "NTOX") == ["", "", ""]


@pytest.mark.parametrize(
    ("setting", "ardi"), [("no-leucovorin", 75), ("all", 175 / 3), ("no-leucovorin-or-bolus", 100)]
)
def test_the_agents_that_make_the_average(one, setting, ardi):
    given = cycles([85] * 12) + cycles([400] * 6, "BOLUS 5-FU") + cycles([400] * 3, "LEUCOVORIN") + cycles([9], "OTHER")
    run = one(["OXALIPLATIN", "BOLUS 5-FU", "LEUCOVORIN"], EX=given, toml=f'[readings]|ardi-agents = "{setting}"')
    assert float(*subject(run, "ARDI")) == pytest.approx(ardi)


def test_nausea_in_three_cycles_counts_once_and_muscle_ache_not_at_all(one):
    aches = dict.fromkeys(["MUSCLE_PAIN_F", "MUSCLE_PAIN_S", "MUSCLE_PAIN_I"], 4)
    run = one(QS=[row for cycle in (1, 2, 3) for row in form(cycle, NAUSEA_F=2, NAUSEA_S=2)] + form(4, **aches))
    assert subject(run, "ANYTOX", "NTOX", "GI", "GENERAL", "MUSCLE_PAIN") == ["1", "1", "1", "0", "1"]
    assert [(it["WEEKS"], it["NTOX"]) for it in dataset(run, "adform")] == [*zip("0246", "1110", strict=True)]


def test_an_impossible_answer_is_refused(one):
    assert [it.value for it in one(QS=form(1, NAUSEA_F=9)).study.refusals] == ["9"]


@pytest.mark.parametrize(
    ("records", "words"),
    [
        ({"EX": cycles([160])}, "far from the usual total"),
        ({"EX": cycles([85], first_day=365)}, "before the first cycle"),
        ({"EX": cycles([85]), "QS": form(2)}, "has no row in EX"),
        ({"EX": cycles([85]), "QS": [it | {"QSDTC": "2020-03-01"} for it in form(1)]}, "over 4 weeks"),
        ({"EX": cycles([85]), "QS": form(1, NAUSEA_S=4)}, "follows a first answer of 0"),
    ],
)
def test_a_likely_slip_in_the_records_is_queried(one, records, words):
    assert any(words in it.message for it in one(**records).study.queries)
