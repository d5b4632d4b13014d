"""Blind runs of a plugin that only lists its telling tables."""

from dataclasses import replace

import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.errors import InputError
from sapkit.outputs import Count, Counts, Figure, Summary, Survival, Table, TransitionPlot
from sapkit.plan import Blinding, Population, query
from support import ALL, DM, EV, result, toy_plan, write_files
from trials import dataset

BLIND, WORST = Options(blind=1), EV["VALUE"].max().named("WORST")
OS = TimeToEvent(
    "OS", "OS", origin=DM["RANDDTC"], events=[Source("Death", DM["DTHDTC"])], censors=[Source("Dose", EV["EVSTDTC"])]
)


def blind(folder, *outputs, header="ARM", arms="AB" * 10, **plan):
    subjects = [f"{n},{arm},2020-01-01,{50 + n}" for n, arm in enumerate(arms)]
    ev = "|".join(["USUBJID,VALUE,EVSTDTC", *(f"{n},{n},2020-02-01" for n in range(20))])
    data = write_files(folder, dm="|".join([f"USUBJID,{header},RANDDTC,AGE", *subjects]), ev=ev)
    return analyse(toy_plan(**{"blinding": Blinding(hints=[EV]), **plan}, outputs=outputs), data, BLIND, draw=False)


def table(name, *rows, population=ALL, **more):
    return Table(name, name, population=population, rows=rows, **more)


@pytest.mark.parametrize(("header", "arm"), [("ARM", ""), ("ARM", "Blinded"), ("NOTE", "x")])
def test_an_export_with_no_arms_runs_blind_and_otherwise_says_so(tmp_path, header, arm):
    with_arms = dataset(blind(tmp_path), "adsl")
    assert dataset(blind(tmp_path, header=header, arms=[arm] * 20), "adsl") == with_arms
    with pytest.raises(InputError, match="add --blind") as caught:
        analyse(toy_plan(), tmp_path)
    assert len(caught.value.problems) == 1


def test_a_summary_keeps_its_counts_and_means_and_loses_single_values(tmp_path):
    (shown,) = blind(tmp_path, table("T1", Summary(WORST), Summary(DM["AGE"]))).exhibits
    assert result(shown, "mean", variable="WORST", group="Total").value == 9.5
    assert result(shown, "max", variable="AGE", group="Total").value == 69
    assert all("blind" in result(shown, it, variable="WORST", group="A").note for it in ("min", "max", "median"))


def test_telling_data_are_set_against_nothing_that_is_known_of_a_subject(tmp_path):
    most = Population("MOST", "All but one", DM["AGE"] > 50)
    run = blind(
        tmp_path,
        table("T1", Summary(WORST)),
        table("T2", Summary(WORST), where=DM["AGE"] > 50),
        table("T3", Summary(WORST), population=most),
        table("T4", Count("Oldest", DM["AGE"] > 68, [Summary(WORST)])),
        Figure("F1", "F1", population=ALL, plot=TransitionPlot(EV["VALUE"], EV["VALUE"])),
        table("T5", Summary(DM["AGE"]), Count("High and old", (WORST > 5) & (DM["AGE"] > 68))),
        populations=[most],
    )
    assert [it.output.name for it in run.exhibits if not it.withheld] == ["T1", "T5"]
    assert {it.key[0] for it in run.exhibits[-1].results.values()} == {"", "AGE"}


def test_a_contact_may_end_survival_but_no_telling_event_is_timed(tmp_path):
    toxicity = replace(OS, name="TOX", events=[Source("Toxicity", EV["EVSTDTC"].where(EV["VALUE"] > 9))])
    outputs = [table("T1", Survival(OS)), table("T2", Survival(toxicity)), table("T3", Counts(OS.outcome))]
    run = blind(tmp_path, *outputs, endpoints=[OS, toxicity])
    assert {(it["PARAMCD"], it["AVAL"], it["EVNTDESC"]) for it in dataset(run, "adtte")} == {("OS", "32", "Censored")}
    assert [bool(it.withheld) for it in run.exhibits] == [False, True, True]


def test_no_row_or_file_is_cited(tmp_path):
    run = blind(
        tmp_path, derivations=[query(DM["AGE"], "is high", DM["AGE"] > 68), query(EV["VALUE"], "x", EV.records)]
    )
    assert [(it.file, it.row, it.subject) for it in run.queries if it.subject] == [("DM", 0, "19")]


def test_a_row_from_one_arms_form_is_withheld_and_its_neighbours_are_not(tmp_path):
    both = table("T1", Summary(DM["AGE"]), Summary(WORST), Count("Any", EV.exists()))
    (shown,) = blind(tmp_path, both, blinding=Blinding(reveals=[EV])).exhibits
    assert {key[0] for key in shown.results} == {"", "AGE"}
    assert any("Some rows" in it for it in shown.footnotes)
