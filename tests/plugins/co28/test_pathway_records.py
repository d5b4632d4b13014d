"""Operations, pathology and relapses that are repeated, incomplete or at odds. Values are worked from the readings."""

import pytest

from plugins.co28.patient import ASSESSED, UNOPERATED, changed, course, cycles, operation, relapse, specimen
from sapkit.errors import InputError
from support import printed, write_files

R1 = {"SURG": [operation(RESECT="R1")], "PATH": [specimen(DEEPMM=0.5)]}
SALVAGE = operation(2, "2019-05-01", "TME")


def lines(own, output):
    study = own.run.study
    return [[it.strip() for it in line] for line in printed(study[study.plan.select([output])[0]])]


def test_ypt2_at_re_excision_is_no_preservation(patient):
    own = patient(SURG=[operation(), operation(2, "2018-05-20", "TEMS")], PATH=[specimen(), specimen(2, PT="T2")])
    assert (own.flag("PRESFL"), own.value("T30", "ypT2"), own.value("T28-second", "T2")) == ("N", 1, 1)


def test_the_third_and_fourth_operations_are_listed(patient):
    later = [
        operation(2, "2018-05-20"),
        operation(3, "2018-07-01", "TME", BLOOD=300),
        operation(4, "2018-09-01", "TME"),
    ]
    reports = [specimen(DEEPMM=0), specimen(2, PT="T2"), specimen(3, PT="T3"), specimen(4, PT="T0")]
    own = patient(SURG=[operation(), *later], PATH=reports, COMPL=[{"OPNUM": 4, "KIND": "INJURY", "DETAIL": "Ureter"}])
    assert own.value("T30", "Subsequent TME", by="Other pathology") == 1
    assert [it[1:4] for it in lines(own, "T27-later")] == [["3", "2018-07-01", "TME"], ["4", "2018-09-01", "TME"]]
    assert [it[1:3] for it in lines(own, "T28-later")] == [["3", "T3"], ["4", "T0"]]
    assert [it[1:6] for it in lines(own, "T39-later")] == [["3", "No", "No", "No", "300"], ["4", "No", "No", "Yes", ""]]


def test_two_operations_leave_the_listing_of_later_ones_empty(patient):
    own = patient(SURG=[operation(), SALVAGE], PATH=[specimen(), specimen(2)])
    assert own.value("T27-later", statistic="lines") == own.value("T28-later", statistic="lines") == 0


@pytest.mark.parametrize(("relapses", "queried"), [([], True), ([relapse("2018-07-01")], False)])
def test_surgery_listed_as_other_treatment_is_queried_if_it_could_undo_preservation(patient, relapses, queried):
    own = patient(TX=[{"FORM": "FOLLOW-UP", "TXCAT": "Surgery", "TXSTDTC": "2018-08-01"}], REL=relapses)
    assert (own.flag("PRESFL"), "TXCAT" in own.queried) == ("Y", queried)


def test_pathology_of_no_operation_has_no_margins_to_query(patient):
    own = patient(PATH=[specimen(), {"OPNUM": 2, "PT": "T3"}])
    assert [it.message for it in own.queries] == ["has no row in SURG, so was not used"]


@pytest.mark.parametrize(("lock", "on_study"), [("2018-09-09", 1), ("2018-09-10", 0)])
def test_a_patient_who_has_no_operation_is_off_study_26_weeks_after_the_last_cycle(patient, lock, on_study):
    assert patient(cutoff=lock, **UNOPERATED).value("T1", "On study") == on_study


def test_a_blank_bsa_is_that_of_the_cycles_other_drug(patient):
    own = patient(EX=changed(cycles(1, 2, 3, 4), "CAPECITABINE", 2, BSA=""))
    assert (own.value("T19", None, "median", group="CAPOX: capecitabine"), own.queried) == (112000, {"BSA"})


def test_a_last_day_before_the_first_is_queried(patient):
    own = patient(EX=changed(cycles(1, 2, 3, 4), "CAPECITABINE", 2, EXENDTC="2018-01-11"))
    assert own.queried == {"EXSTDTC", "EXENDTC"}


def test_a_misdated_operation_gives_one_query_on_the_doses(patient):
    own = patient(SURG=[operation(day="2018-01-05")])
    assert [it.value for it in own.queries if it.column == "EXSTDTC"] == ["2018-01-08"]


def test_the_only_operation_is_the_first_whatever_its_number(patient):
    own = patient(SURG=[operation(2)], PATH=[specimen(2)])
    assert (own.value("T27", "TAMIS"), own.value("T28", "T1"), own.value("T27-second", "TAMIS")) == (1, 1, 0)


def test_the_worse_of_two_reports_on_one_excision_decides(patient):
    own = patient(PATH=[specimen(), specimen(SITE="Nodes", NODES=1, NPOS=1)])
    assert (own.flag("PRESFL"), own.value("T28", "T1"), "OPNUM" in own.queried) == ("N", 1, True)


def test_a_margin_of_under_1_mm_may_be_written_as_a_bound(patient):
    own = patient(PATH=[specimen(DEEPMM="<1")])
    assert (own.flag("PRESFL"), own.flag("EXCISDT")) == ("N", "")


@pytest.mark.parametrize(("margin", "text"), [(0.5, "0.50 – 0.50"), (0.95, "0.95 – 0.95")])
def test_a_margin_under_1_mm_is_not_printed_as_1(patient, margin, text):
    rows = lines(patient(PATH=[specimen(DEEPMM=margin)]), "T28")
    assert rows[[it[0] for it in rows].index("Distance to the deep margin (mm)") + 4] == ["Min – Max", text]


@pytest.mark.parametrize(("unit", "band"), [("mm", "> 10"), ("cm", "< 2")])
def test_table_25_states_its_unit(patient, unit, band):
    own = patient(setting=f'diameter-bands = "{unit}"', LESION=[{"SITE": "Rectum", "DIAMETER": 12, "NEW": "N"}])
    assert f"Longest diameter ({unit})" in [it[0] for it in lines(own, "T25")]
    assert own.value("T25", band) == 1


def test_salvage_after_poor_pathology_is_shown(patient):
    own = patient(SURG=[operation(), SALVAGE], PATH=[specimen(PT="T2"), specimen(2)], REL=[relapse("2019-04-15")])
    assert own.value("T30", "Salvage TME after a relapse", by="Other pathology") == 1


def test_progression_that_ended_chemotherapy_counts_and_a_denial_is_queried(patient):
    own = patient(OFF=[{"OFFDTC": "2018-03-26", "REASON": "PROGRESSION"}])
    assert (own.value("T30", "Disease progression"), own.queried) == (1, {"REASON"})


def test_an_incomplete_excision_is_timed_in_the_repeat_of_table_31(patient):
    own = patient(REL=[relapse("2019-04-15")], **R1)
    assert [own.value(it, "Patients who had a DFS event") for it in ("T31", "T31-first-excision")] == [0, 1]
    assert own.outcome("LRFSFE") == ("event", 365)


def test_an_adjudication_stands_in_the_repeat_of_table_31(patient, tmp_path):
    write_files(tmp_path, adjudication="SUBJECT,ENDPOINT,STATUS,DATE,REASON|1,DFS,censored,2020-04-15,Benign")
    own = patient(
        SURG=[operation(RESECT="R1"), operation(2, "2018-05-16", "TME")],
        PATH=[specimen(DEEPMM=0.5), specimen(2)],
        REL=[relapse("2019-04-15")],
    )
    assert (own.outcome("DFS"), own.outcome("DFSFE")) == (("censored", 701), ("censored", 731))


def test_a_relapse_of_no_kind_takes_it_from_its_site(patient):
    own = patient(REL=[relapse("2019-04-15", "", "Liver")])
    assert (own.outcome("DRFS"), "KIND" in own.queried) == (("event", 365), True)


def test_an_undated_relapse_or_operation_is_queried(patient):
    own = patient(REL=[relapse("")])
    assert (own.flag("PRESFL"), own.outcome("DFS"), "RELDTC" in own.queried) == ("Y", ("censored", 1366), True)
    own = patient(SURG=[operation(day="")])
    assert (own.flag("PRESFL"), own.flag("EXCISDT"), "SURGDTC" in own.queried) == ("Y", "", True)


@pytest.mark.parametrize(("relapsed", "operated"), [("", "2019-05-01"), ("2019-04-15", "")])
def test_a_missing_date_that_decides_preservation_is_refused(patient, relapsed, operated):
    with pytest.raises(InputError, match="decides whether an operation was salvage"):
        patient(SURG=[operation(), operation(2, operated, "TME")], REL=[relapse(relapsed)]).run.stop_if_refused()


def test_protocol_radiotherapy_that_is_also_in_tx_is_no_other_treatment(patient):
    own = patient(
        SURG=[operation(), operation(2, "2018-08-10", "TME")],
        PATH=[specimen(PT="T3"), specimen(2)],
        RADIO=[course("2018-05-10", "2018-06-15", 5040)],
        TX=[{"FORM": "SURGERY", "TXCAT": "Radiotherapy", "TXSTDTC": "2018-05-10"}],
    )
    assert (own.outcome("DFS"), own.queried) == (("censored", 1366), {"TXCAT"})
    assert own.value("T47", "Any other anti-cancer treatment during protocol treatment") == 0


@pytest.mark.parametrize("sites", [["Rectum"], ["Rectum", "Anus"]])
def test_one_course_before_an_immediate_tme_is_in_the_repeat_of_table_29(patient, sites):
    own = patient(
        PRE=[ASSESSED | {"CT": "T3c", "PLAN": "TME"}],
        SURG=[operation(1, "2018-07-10", "TME")],
        RADIO=[course("2018-04-10", "2018-05-15", 5040, site) for site in sites],
    )
    assert own.value("T29-chemotherapy", None, "median", variable="DOSE") == 5040
    assert own.value("T29", "Patients with radiation treatment") == 0


def test_the_dead_are_off_study_with_no_form_to_say_so(patient):
    own = patient(died="2018-02-01", cutoff="2018-03-01", EX=cycles(1), OFF=[], **UNOPERATED)
    assert (own.value("T1", "Off study"), own.flag("PENDFL")) == (1, "N")


def test_a_patient_on_chemotherapy_is_on_study_and_was_alive_at_the_last_cycle(patient):
    own = patient(cutoff="2018-02-10", EX=cycles(1, 2), OFF=[], **UNOPERATED)
    assert (own.value("T1", "On study"), own.flag("PENDFL"), own.outcome("OS")) == (1, "Y", ("censored", 28))
