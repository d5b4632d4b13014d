"""An analysis as of a cut-off, in plugins that declare little or nothing about it."""

import re
from dataclasses import replace
from datetime import date

import pytest

from sapkit.data import sdtm
from sapkit.derive import Source, TimeToEvent, date_of_event, refuse_undated_death
from sapkit.engine.options import Options
from sapkit.engine.report import document_of
from sapkit.engine.runner import analyse
from sapkit.engine.writing import run_trial
from sapkit.outputs import Count, Counts, Summary, Survival, Table, TwoStageDesign
from sapkit.plan import CUTOFF, NOT_IMPUTED, Category, Date, Input, Number, YesNo, uncut
from sapkit.review.explain.subject import explain_subject
from support import ALL, DM, EV, toy_plan, values, write_files
from trials import dataset

DAY = Options(cutoff=date(2020, 6, 30))
ENTRY, DIED = DM["RANDDTC"], Source("Death", DM["DTHDTC"])
SEEN = Source("Visit", EV["EVSTDTC"])
OS = TimeToEvent("OS", "Survival", origin=ENTRY, events=[DIED], censors=[SEEN])
PFS = replace(OS, name="PFS", events=[Source("Progression", EV["EVENDTC"]), DIED])
# Seen later; died later; lost before the cut-off; died before it; entered later.
SUBJECTS = (
    "USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,|2,A,2020-01-01,2020-09-01|3,B,2020-01-01,|4,B,2020-01-01,2020-05-01"
)
VISITS = "USUBJID,EVSTDTC,EVENDTC|1,2020-03-01,|1,2021-03-01,|2,2020-03-01,|3,2020-03-01,"


def table(*rows, name="T1"):
    return Table(name, name, population=ALL, rows=rows)


def cut(folder, files, options=DAY, **plan):
    return analyse(toy_plan(entry=ENTRY, **plan), write_files(folder, **{"dm": SUBJECTS, **files}), options, draw=False)


def ends(run, name):
    return [(row["ADT"][5:], row["CNSR"]) for row in dataset(run, "adtte", PARAMCD=name)]


def test_survival_is_censored_at_the_cut_off_and_an_assessed_endpoint_before_it(tmp_path):
    run = cut(
        tmp_path, {"ev": VISITS}, endpoints=[OS, PFS], outputs=[table(Survival(OS)), table(Survival(PFS), name="T2")]
    )
    assert ends(run, "OS") == [("06-30", "1"), ("06-30", "1"), ("03-01", "1"), ("05-01", "0")]
    assert ends(run, "PFS") == [("03-01", "1"), ("03-01", "1"), ("03-01", "1"), ("05-01", "0")]
    assert "OS is censored at the cut-off for 2" in run.exhibits[0].footnotes[-1]
    assert "at the last assessment" in run.exhibits[1].footnotes[-1]


def test_a_source_may_say_which_it_is(tmp_path):
    assessed, followed = (replace(it, censors=[replace(SEEN, continuous=it is PFS)]) for it in (OS, PFS))
    run = cut(tmp_path, {"ev": VISITS}, endpoints=[assessed, followed])
    assert [ends(run, name)[:2] for name in ("OS", "PFS")] == [[("03-01", "1")] * 2, [("06-30", "1")] * 2]


def test_explain_shows_why_and_no_later_date(tmp_path):
    data = write_files(tmp_path / "data", dm=SUBJECTS, ev=VISITS)
    run_trial(toy_plan(entry=ENTRY, endpoints=[OS]), data, tmp_path / "run", DAY)
    told = explain_subject(tmp_path / "run", "1")
    assert ("-> 2020-06-30  censor        Followed beyond the cut-off" in told, "2021" in told) == (True, False)


def test_computed_dates_are_cut_with_the_days_that_make_them(tmp_path):
    days = Input("FU", "Follow-up", [Number("TO", "Days to it"), Number("FOR", "Days followed")], one_per_subject=True)
    infected = (ENTRY + days["TO"]).named("INFDT")
    endpoint = replace(OS, events=[Source("Infection", infected)], censors=[Source("Followed", ENTRY + days["FOR"])])
    files = {"fu": "USUBJID,TO,FOR|1,100,400|2,200,200|3,,60|4,,400"}
    outputs = [table(Count("Infected", days["TO"].is_known()))]
    run = cut(tmp_path, files, inputs=[days], derivations=[infected], endpoints=[endpoint], outputs=outputs)
    assert ends(run, "OS") == [("04-10", "0"), ("06-30", "1"), ("03-01", "1"), ("06-30", "1")]
    assert [row["INFDT"] for row in dataset(run, "adsl")] == ["2020-04-10", "", "", ""]
    assert any("gives a date after the cut-off" in it for it in run.exhibits[0].footnotes)


def test_records_that_are_dated_in_days_are_left_out(tmp_path):
    seen = replace(SEEN, date=ENTRY + EV["VALUE"] * 7)
    run = cut(tmp_path, {"ev": "USUBJID,VALUE|1,4|1,40"}, endpoints=[replace(PFS, censors=[seen])])
    assert (ends(run, "PFS")[0], values(run.study, EV["VALUE"])) == (("01-29", "1"), ["4"])


@pytest.mark.parametrize("declared", [True, False])
def test_an_event_that_was_fatal_later_is_serious_and_not_yet_fatal(tmp_path, declared):
    events = sdtm.adverse_events(extra=[YesNo("AESER", "Serious"), Category("AEOUT", "Outcome", ["Fatal"])])
    files = {
        "ae": "USUBJID,AEBODSYS,AEDECOD,AESTDTC,AETOXGR,AESER,AEOUT|"
        "2,X,Sepsis,2020-06-01,5,Y,Fatal|4,X,Sepsis,2020-04-01,5,Y,Fatal"
    }
    datings = {events: date_of_event(events, DM["DTHDTC"])} if declared else {}
    outputs = [table(Summary(events["AETOXGR"].max()))]
    run = cut(tmp_path, files, inputs=[events], record_dates=datings, outputs=outputs)
    assert [values(run.study, events[it]) for it in ("AESER", "AETOXGR", "AEOUT")] == [
        ["Y", "Y"],
        ["4", "5"],
        ["", "Fatal"],
    ]
    assert "counts as grade 4 (n=1)" in run.exhibits[0].footnotes[0]


def test_a_column_goes_back_to_the_value_that_it_had(tmp_path):
    so_far = EV["VALUE"] * (CUTOFF - EV["EVSTDTC"] + 1) / (EV["EVENDTC"] - EV["EVSTDTC"] + 1)
    files = {"ev": "USUBJID,VALUE,EVSTDTC,EVENDTC|1,20,2020-06-28,2020-07-07|1,20,2020-06-01,2020-06-10"}
    outputs = [table(Summary(EV["VALUE"].sum()))]
    run = cut(tmp_path, files, record_dates={EV["VALUE"]: (EV["EVENDTC"], so_far)}, outputs=outputs)
    assert (values(run.study, EV["VALUE"]), [it for it in run.exhibits[0].footnotes if "cut" in it]) == (
        ["6", "20"],
        [],
    )
    assert "go on past the cut-off" in cut(tmp_path, files, outputs=outputs).exhibits[0].footnotes[0]


def test_what_cannot_be_cut_is_said_on_the_outputs_that_use_it(tmp_path):
    subjects = Input("DM", "Subjects", [*DM.columns, YesNo("RESP", "Responded")], one_per_subject=True)
    outputs = [
        table(Counts(it), name=f"T{n}") for n, it in enumerate([subjects["SEX"], subjects["RESP"], EV["TERM"]], 1)
    ]
    plan = toy_plan()
    trial = replace(plan.trial, subjects=subjects, arm=subjects["ARM"], death=None, entry=subjects["RANDDTC"])
    data = write_files(tmp_path, dm="USUBJID,ARM,RANDDTC,RESP|1,A,2020-01-01,Y", ev="USUBJID,TERM|1,Rash")
    run = analyse(replace(plan, trial=trial, inputs=[subjects, EV], outputs=outputs), data, DAY)
    assert [any("could not be cut" in text for text in it.footnotes) for it in run.exhibits] == [False, True, True]


def test_a_rule_may_look_at_what_was_written_later(tmp_path):
    reported = uncut((EV["EVSTDTC"] > CUTOFF).any()).named("LATER")
    check = refuse_undated_death(DM["DTHDTC"], EV=DM["ARM"].is_in("A") & ~reported)
    run = cut(tmp_path, {"ev": VISITS}, derivations=[reported, check])
    assert [row["LATER"] for row in dataset(run, "adsl")] == ["Y", "N", "N", "N"]


def test_an_entry_stands_until_the_one_that_replaces_it(tmp_path):
    end = Input("END", "End", [Date("ENDDTC", "Day"), Number("N", "Cycles")], one_per_subject=True, latest="ENDDTC")
    files = {"end": "USUBJID,ENDDTC,N|1,2020-05-01,4|1,2020-08-01,6"}
    assert values(cut(tmp_path, files, inputs=[end], derivations=[end["N"]]).study, end["N"])[0] == "4"


def test_the_lock_cuts_nothing_and_says_so_while_as_of_cuts(tmp_path):
    plan = {"endpoints": [OS], "outputs": [table(Survival(OS))], "primary": "T1"}
    locked = cut(tmp_path, {"ev": VISITS, "toml": "cutoff = 2020-06-30"}, Options(), **plan)
    facts = document_of(locked).facts
    assert (facts["Database lock"], facts["Data cut-off"][:4], ends(locked, "OS")[1]) == (
        "2020-06-30",
        "none",
        ("09-01", "0"),
    )
    assert "includes 1 event of OS dated after 2020-06-30" in locked.notices[0]
    by_key = cut(tmp_path, {"toml": "as_of = 2020-06-30"}, Options(), **plan)
    by_option = cut(tmp_path, {"toml": "as_of = 2020-02-01"}, **plan)
    assert (ends(by_key, "OS"), by_key.notices) == (ends(by_option, "OS"), by_option.notices)
    assert document_of(by_key).facts["Data cut-off"] == "2020-06-30"


def test_a_partial_contact_date_is_settled_by_a_later_contact(tmp_path):
    visits = "USUBJID,EVSTDTC|1,2020-06|1,2021-03-01"
    run = cut(tmp_path, {"ev": visits}, Options(cutoff=date(2020, 6, 5)), endpoints=[OS], partial_dates=NOT_IMPUTED)
    assert ends(run, "OS")[0] == ("06-05", "1")


def test_a_course_with_only_a_later_end_may_have_begun(tmp_path):
    doses = sdtm.exposure(["Drug"], [Date("EXENDTC", "Last day")])
    files = {"ex": "USUBJID,EXTRT,VISITNUM,EXSTDTC,EXDOSE,EXENDTC|1,Drug,1,,5,2020-07-04"}
    run = cut(tmp_path, files, inputs=[doses], derivations=[doses.exists().named("DOSED")])
    assert dataset(run, "adsl", USUBJID="1")[0]["DOSED"] == "Y"


@pytest.mark.parametrize(
    ("first_n", "stop_at_most", "verdict"),
    [(5, 0, "first stage is not complete"), (2, 0, "second is not complete"), (4, 2, "not promising")],
)
def test_a_two_stage_design_gives_no_verdict_while_it_is_open(tmp_path, first_n, stop_at_most, verdict):
    rule = {"first_n": first_n, "stop_at_most": stop_at_most, "n": 10, "succeed_at_least": 6}
    design = TwoStageDesign(DM["ARM"] == "A", ENTRY, **rule, rates=(0.3, 0.7), claimed=(0.05, 0.8))
    assert any(verdict in it for it in cut(tmp_path, {}, outputs=[table(design)]).exhibits[0].footnotes)


def test_explain_cites_the_record_that_was_chosen_at_the_cut_off(tmp_path):
    """The same rule also runs on the whole export, where it picks another record."""
    last = EV["VALUE"].last(EV["EVSTDTC"])
    derived = [last.named("LAST", "Last value"), uncut(last).named("FINAL", "Last value ever")]
    data = write_files(
        tmp_path / "data",
        dm=SUBJECTS,
        ev="USUBJID,EVSTDTC,VALUE|1,2020-03-01,5|1,2021-03-01,9|1,2020-02-01,3|2,2020-04-01,7",
    )
    run_trial(toy_plan(entry=ENTRY, derivations=derived), data, tmp_path / "run", DAY)
    told = explain_subject(tmp_path / "run", "1", ["LAST"])
    assert "Last value (LAST): 5" in told
    assert re.findall(r"ev.csv, row (\d+)", told) == ["2"]
