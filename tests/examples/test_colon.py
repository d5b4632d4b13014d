"""The real trial, against R 4.2.2's survival package (coxph with Breslow ties, survdiff, survfit with log-log)."""

import pytest

from sapkit.engine.discovery import installed
from support import read_rows, reference, unavailable, write_files

EXPECTED = {
    "T2": {"hazard_ratio": "0.599018", "hazard_ratio_lower": "0.474704", "hazard_ratio_upper": "0.755886"},
    "T3": {"hazard_ratio": "0.622204", "hazard_ratio_lower": "0.498534", "hazard_ratio_upper": "0.776554"}
    | {"logrank_chi_square": "17.95401"},
    "T4": {"hazard_ratio": "0.686685", "hazard_ratio_lower": "0.543895", "hazard_ratio_upper": "0.866962"}
    | {"logrank_chi_square": "10.10803"},
}


@pytest.fixture(autouse=True)
def _needs_the_example():
    if "colon" not in installed():
        unavailable("examples/colon is not installed")


def test_the_results_are_r_s(sap):
    assert sap("run", "colon", "--data", reference("moertel-colon")).exit_code == 0
    results = {
        (row["output"], row["group"], row["statistic"]): row["value"] for row in read_rows("out/colon/results.csv")
    }
    for output, statistics in EXPECTED.items():
        for statistic, expected in statistics.items():
            digits = len(expected.split(".")[1])
            assert f"{float(results[output, 'Lev+5FU vs Obs', statistic]):.{digits}f}" == expected, (output, statistic)
    assert [results["T4", "Obs", f"median{part}"] for part in ("", "_lower", "_upper")] == ["2083", "1548", "2552"]
    assert len(read_rows("out/colon/datasets/adtte.csv")) == 3 * 929


def test_a_death_without_recurrence_ends_dfs_but_censors_recurrence(sap, tmp_path):
    header = "id,rx,sex,age,obstruct,perfor,adhere,nodes,differ,extent,surg,node4,etype,time,status"
    patient = "1,Obs,1,60,0,0,0,NA,NA,3,0,0"
    write_files(tmp_path / "data", colon=f"{header}|{patient},2,400,1|{patient},1,400,0")
    assert sap("run", "colon", "--data", "data", "--only", "T2,T3,T4").exit_code == 0
    rows = read_rows("out/colon/datasets/adtte.csv")
    assert [(row["PARAMCD"], row["AVAL"], row["CNSR"]) for row in rows] == [
        ("TTR", "400", "1"),
        ("DFS", "400", "0"),
        ("OS", "400", "0"),
    ]


def test_a_second_engine_confirms_every_result(sap):
    sap("run", "colon", "--data", reference("moertel-colon"))
    assert "none differs, and 0 were not checked" in sap("verify", "out/colon").stdout
