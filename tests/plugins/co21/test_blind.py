"""What a blind run shows, on an export with no arm column."""

from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.synthetic import simulate
from support import read_rows, write_rows
from trials import dataset, plan_of

SHOWN, WITHHELD = ["T1", "T11", "T17", "T35", "T41", "T42", "T43", "FLOW"], ["T15", "T15-phases", "T23", "T29"]


def test_questionnaires_and_laboratory_results_are_shown_and_do_not_tell_the_first_day(tmp_path):
    def blind():
        return analyse(plan_of("co21"), tmp_path, Options([*SHOWN, *WITHHELD], blind=1), draw=False)

    simulate(plan_of("co21"), tmp_path, subjects=20)
    subjects = read_rows(tmp_path / "dm.csv")
    write_rows(tmp_path / "dm.csv", [{name: it for name, it in row.items() if name != "ARM"} for row in subjects])
    run = blind()
    assert (run.failures, [it.output.name for it in run.exhibits if it.withheld]) == ({}, WITHHELD)
    assert dataset(run, "adsf36", AVISIT="0") and dataset(run, "adlb", ABLFL="Y")

    started = read_rows(tmp_path / "intv.csv")
    write_rows(tmp_path / "intv.csv", [row | {"STARTDTC": row["STARTDTC"] and "2009-01-01"} for row in started])
    again = blind()
    assert {name: it.csv() for name, it in again.datasets.items()} == {
        name: it.csv() for name, it in run.datasets.items()
    }
