"""`check_slips` finds what it is meant to, in a stranger's plugin."""

import pytest

from sapkit.testing import check_slips

PLUGIN = """
from datetime import date, timedelta
from sapkit import hookimpl
from sapkit.data import sdtm
from sapkit.outputs import Summary, Table
from sapkit.plan import *

DM = sdtm.demographics(["A", "B"])
STAY = Input("STAY", "Stays", [Date("INDTC", "Admitted"), Date("OUTDTC", "Discharged", {options})], key={key})
DAYS = (STAY["OUTDTC"] - STAY["INDTC"]).sum().named("DAYS")

def fill(patient):
    patient.add(DM, ARM=patient.allocate({{"A": 1, "B": 1}}))
    patient.add(STAY, INDTC=date(2020, 1, 1), OUTDTC=date(2020, 1, 2) + timedelta(patient.number))

sap_trial = hookimpl(lambda: Trial("stays", "Stays", subjects=DM, arm=DM["ARM"], control="B"))
sap_inputs = hookimpl(lambda: [DM, STAY])
sap_populations = hookimpl(lambda: [Population("ITT", "All")])
sap_derivations = hookimpl(lambda: [query_missing(STAY["INDTC"], "the stay has no length"), {check}])
sap_tables = hookimpl(lambda: [Table("T1", "Days", population="ITT", rows=[Summary(DAYS)])])
sap_simulate = hookimpl(lambda: Simulator(fill, 8))
"""


def test_a_blank_that_moves_a_result_in_silence_is_named(install):
    install("stays", PLUGIN.format(options="", key=[], check=""))
    with pytest.raises(AssertionError, match="3 slips") as caught:
        check_slips("stays", subjects=8, rows=3)
    faults = str(caught.value).splitlines()[1:]
    assert all("OUTDTC" in it and it.endswith("blanked: moves T1 with no query") for it in faults)


def test_a_plugin_that_queries_the_blank_passes(install):
    install("stays", PLUGIN.format(options="if_missing='the stay has no length'", key=["INDTC"], check=""))
    assert check_slips("stays", subjects=8, rows=3) is None


def test_a_form_that_refuses_the_run_is_named(install, monkeypatch):
    monkeypatch.setattr("sapkit.data.checks.repeats.count_once", lambda checked: None)
    twice = "Check('is twice', STAY.records.count() > 1, refuse=True)"
    install("stays", PLUGIN.format(options="if_missing='x'", key=[], check=twice))
    with pytest.raises(AssertionError, match="entered twice: refuses the run"):
        check_slips("stays", subjects=8, rows=1)
