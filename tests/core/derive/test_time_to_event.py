"""The engine, and the derivation faults that users of similar tools have met."""

from dataclasses import replace

import pytest

from sapkit.derive import Source, TimeToEvent
from sapkit.engine.datasets import endpoint_table
from support import DM, EV, data_queries, read_rows, toy_plan, toy_study, values


def source(term):
    return Source(term, EV["EVSTDTC"].where(EV["TERM"] == term))


RELAPSE, THERAPY, SCAN, CALL, DEATH = (
    *map(source, ["relapse", "therapy", "scan", "call"]),
    Source("death", DM["DTHDTC"]),
)
DFS = TimeToEvent("DFS", "DFS", origin=DM["RANDDTC"], events=[RELAPSE, DEATH], censors=[SCAN, CALL])


@pytest.fixture
def derive(tmp_path):
    def one_subject(events, died="", endpoint=DFS, **files):
        study = toy_study(
            tmp_path,
            toy_plan(endpoints=[endpoint]),
            dm=f"USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,{died}",
            ev=f"USUBJID,TERM,EVSTDTC|{events}",
            **files,
        )
        (row,) = read_rows(endpoint_table(study, [endpoint]).csv())
        return row, data_queries(study)

    return one_subject


def pick(row, names):
    return [row[name] for name in names.split()]


def test_the_earliest_event_wins_and_its_row_is_recorded(derive):
    row, queries = derive("1,scan,2020-06-01|1,relapse,2020-03-01|1,relapse,2020-02-01", died="2020-07-01")
    assert pick(row, "STARTDT ADT AVAL CNSR CAUSE EVNTDESC") == ["2020-01-01", "2020-02-01", "32", "0", "1", "relapse"]
    assert pick(row, "SRCDOM SRCVAR SRCSEQ SRCROW") == ["EV", "EVSTDTC", "4", "4"]
    assert not queries


def test_the_latest_censoring_date_wins(derive):
    row, _ = derive("1,scan,2020-01-10|1,call,2020-01-20|1,scan,2020-01-15")
    assert pick(row, "AVAL CNSR CAUSE EVNTDESC") == ["20", "1", "0", "call"]


@pytest.mark.parametrize(("events", "winner"), [([RELAPSE, DEATH], "relapse"), ([DEATH, RELAPSE], "death")])
def test_of_two_events_on_one_date_the_declared_order_decides(derive, events, winner):
    row, _ = derive("1,relapse,2020-02-01", died="2020-02-01", endpoint=replace(DFS, events=events))
    assert row["EVNTDESC"] == winner


def test_a_competing_event_has_cause_2(derive):
    row, _ = derive("", died="2020-02-01", endpoint=replace(DFS, events=[RELAPSE], competing=[DEATH]))
    assert pick(row, "AVAL CNSR CAUSE") == ["32", "1", "2"]


def test_an_event_of_an_unknown_subject_gives_no_row_but_a_query(derive):
    row, (query,) = derive("9,relapse,2020-02-01")
    assert pick(row, "USUBJID CNSR") == ["1", "1"]
    assert (query.file, query.row, query.subject) == ("ev.csv", 2, "9")


@pytest.mark.parametrize("events", ["", "1,scan,2019-12-20"])
def test_with_nothing_after_the_origin_a_subject_is_censored_there(derive, events):
    row, _ = derive(events)
    assert pick(row, "ADT AVAL CNSR") == ["2020-01-01", "1", "1"]


def test_an_event_before_the_origin_is_queried_and_never_negative(derive):
    row, (query,) = derive("1,relapse,2019-12-01")
    assert pick(row, "AVAL CNSR") == ["1", "0"]
    assert "2019-12-01" in row["NOTE"]
    assert (query.row, query.column, query.value) == (2, "EVSTDTC", "2019-12-01")


@pytest.mark.parametrize(("text", "expected"), [("2020-03", ["2020-03-15", "D"]), ("2020", ["2020-07-01", "M"])])
def test_a_partial_date_takes_the_midpoint_and_is_flagged(derive, text, expected):
    assert pick(derive(f"1,relapse,{text}")[0], "ADT ADTF") == expected


@pytest.mark.parametrize(
    ("limit", "what"), [({"died": "2020-03-10"}, "death"), ({"toml": "cutoff = 2020-03-10"}, "the database lock")]
)
def test_a_midpoint_after_death_or_the_cutoff_is_capped_and_flagged(derive, limit, what):
    row, (query,) = derive("1,relapse,2020-03", **limit)
    assert pick(row, "ADT ADTF EVNTDESC NOTE") == ["2020-03-10", "D", "relapse", f"imputed date capped at {what}"]
    assert what in query.message


def test_an_imputed_start_is_not_after_its_imputed_end(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM|1,A", ev="USUBJID,EVSTDTC,EVENDTC|1,2014,2014-04")
    assert values(study, EV["EVSTDTC"]) == values(study, EV["EVENDTC"]) == ["2014-04-15"]


@pytest.mark.parametrize(
    ("therapy", "expected"), [("", ["61", "0"]), ("2020-03-01", ["61", "0"]), ("2020-02-29", ["60", "1"])]
)
def test_only_a_therapy_dated_before_the_event_interrupts_it(derive, therapy, expected):
    row, _ = derive(f"1,relapse,2020-03-01|1,therapy,{therapy}", endpoint=replace(DFS, interruptions=[THERAPY]))
    assert pick(row, "AVAL CNSR") == expected


def test_a_subject_with_no_origin_is_queried(tmp_path):
    study = toy_study(tmp_path, toy_plan(endpoints=[DFS]), dm="USUBJID,ARM,RANDDTC|1,A,|2,B,2020-01-01")
    assert values(study, DFS.days) == ["", "1"]
    assert [(query.subject, query.column) for query in data_queries(study)] == [("1", "RANDDTC")]
