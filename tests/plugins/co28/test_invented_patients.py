"""Untidy surgical histories: organ preservation, the pathway and relapse. Expected values come from the plan."""

import pytest

from plugins.co28.patient import ASSESSED, ENROLLED, SEEN, UNOPERATED, course, cycles, operation, relapse, specimen

TME = operation(2, "2018-06-01", "TME")
RATE = "Organ preservation among all chemotherapy treated"


def test_the_usual_patient_is_preserved_and_unqueried(patient):
    own = patient()
    assert (own.flag("PRESFL"), own.outcome("DFS"), own.queries) == ("Y", ("censored", 1366), [])


def test_carcinoma_in_situ_is_downstaged(patient):
    own = patient(PATH=[specimen(PT="Tis")])
    assert (own.flag("PRESFL"), own.value("T28", "Tis", variable="PT")) == ("Y", 1)


def test_ypt4_is_no_response(patient):
    own = patient(SURG=[operation(), TME], PATH=[specimen(PT="T4"), specimen(2, PT="T0")])
    assert (own.flag("PRESFL"), own.value("T30", "No response based on excision specimen")) == ("N", 1)


def test_an_ineligible_patient_is_described_and_analysed(patient):
    entry = ENROLLED | {"ELIGIBLE": "N", "INELIG": "Stage", "CT": "T4a", "ECOG": 3}
    own = patient(BL=[entry], PRE=[ASSESSED | {"ECOG": 3}])
    assert [own.value("T5", "T4a"), own.value("T5", "3", variable="ECOG"), own.value("T23", "3")] == [1, 1, 1]
    assert own.flag("PRESFL") == "Y"


def test_four_operations(patient):
    later = [operation(2, "2018-05-20"), operation(3, "2018-07-01", "TME"), operation(4, "2018-12-01", "Other")]
    own = patient(
        SURG=[operation(RESECT="R1"), *later],
        PATH=[specimen(DEEPMM=0), specimen(2, DEEPMM=0.4), specimen(3, PT="T0")],
        COMPL=[{"OPNUM": 3, "KIND": "TRANSFUSION", "DETAIL": "Platelets"}],
    )
    assert [own.flag(name) for name in ("PRESFL", "TMEFL", "EXCISDT")] == ["N", "Y", "2018-07-01"]
    assert own.value("T44", "Patients transfused during protocol treatment") == 1


def test_a_clean_re_excision_does_not_mend_a_poor_first_specimen(patient):
    own = patient(SURG=[operation(), operation(2, "2018-05-20")], PATH=[specimen(LYMPH="Y"), specimen(2, PT="T0")])
    assert (own.flag("PRESFL"), own.value("T30", "Lymphovascular invasion")) == ("N", 1)


def test_a_node_at_re_excision_undoes_a_ypt0(patient):
    second = specimen(2, PT="T0", NODES=2, NPOS=1)
    own = patient(SURG=[operation(), operation(2, "2018-05-20")], PATH=[specimen(PT="T0"), second])
    assert (own.flag("PRESFL"), own.value("T30", "Node positive disease", by="specimen")) == ("N", 1)


def test_the_excision_of_a_relapse_does_not_undo_preservation(patient):
    own = patient(
        SURG=[operation(), operation(2, "2019-05-01")],
        PATH=[specimen(), specimen(2, PT="T2")],
        REL=[relapse("2019-04-15")],
    )
    assert (own.flag("PRESFL"), own.outcome("LRFS")) == ("Y", ("event", 365))


def test_deposits_with_ypt0_are_node_positive(patient):
    own = patient(PATH=[specimen(PT="T0", DEPOSITS="Y")])
    assert (own.flag("PRESFL"), own.value("T30", "Node positive disease", by="specimen")) == ("N", 1)
    assert "DEPOSITS" in own.queried


def test_an_abandoned_first_operation_does_not_hide_the_excision(patient):
    own = patient(SURG=[operation(1, "2018-04-09", "Other", RESECT=""), operation(2)], PATH=[specimen(2)])
    assert [own.flag(name) for name in ("EXCFL", "PRESFL", "EXCISDT")] == ["Y", "Y", "2018-04-16"]


def test_operations_numbered_out_of_order_go_by_date(patient):
    own = patient(
        SURG=[operation(1, "2018-06-01", "TME"), operation(2)], PATH=[specimen(PT="T0"), specimen(2, PT="T2")]
    )
    assert (own.value("T30", "Immediate TME"), own.value("T30", "ypT2"), own.flag("EXCISDT")) == (0, 1, "2018-04-16")
    assert own.queried & {"OPNUM", "SURGDTC"}


def test_a_surgery_report_entered_twice_is_one_operation(patient):
    own = patient(SURG=[operation()] * 2, PATH=[specimen()] * 2)
    assert (own.flag("PRESFL"), own.value("T27-second", "Patients who received tumour excision")) == ("Y", 0)
    assert own.queries


def test_a_repeated_pre_excision_visit_does_not_refuse_the_run(patient):
    own = patient(PRE=[ASSESSED | {"PREDTC": "2018-03-20", "CT": "T3a"}, ASSESSED])
    assert (own.value("T23", "T1"), own.value("T23", "T3a"), bool(own.queries)) == (1, 0, True)


def test_blank_relapse_and_radiotherapy_forms_are_no_events(patient):
    own = patient(REL=[{}], RADIO=[{}], NOSURG=[{}])
    assert (own.outcome("DFS"), own.value("T29", "Patients with radiation treatment")) == (("censored", 1366), 0)
    assert own.value("T27", "Patients with a definitive decision not to have tumour excision") == 0


def test_a_re_excision_with_no_pathology_is_queried(patient):
    own = patient(SURG=[operation(), operation(2, "2018-05-20")])
    assert (own.flag("PRESFL"), bool(own.queries)) == ("Y", True)


def test_an_incomplete_excision_and_a_salvage_tme_give_no_origin(patient):
    own = patient(
        SURG=[operation(RESECT="R1"), operation(2, "2019-05-01", "TME")],
        PATH=[specimen(DEEPMM=0.5), specimen(2, PT="T3")],
        REL=[relapse("2019-04-15")],
    )
    assert (own.flag("EXCISDT"), own.value("T31", "With a relapse, which is in no rate")) == ("", 1)


def test_progression_before_any_operation_leaves_the_tme_as_origin(patient):
    own = patient(
        PRE=[ASSESSED | {"PD": "Y", "PLAN": "TME"}], SURG=[operation(procedure="TME")], REL=[relapse("2018-04-02")]
    )
    assert (own.flag("EXCISDT"), own.flag("TMEFL"), own.value("T30", "Immediate TME")) == ("2018-04-16", "Y", 1)


def test_a_relapse_report_before_the_excision_does_not_make_a_completion_tme_salvage(patient):
    own = patient(SURG=[operation(), TME], PATH=[specimen(), specimen(2, PT="T0")], REL=[relapse("2018-04-02")])
    assert (own.flag("PRESFL"), "RELDTC" in own.queried) == ("N", True)


def test_two_distant_relapses_censor_at_the_last(patient):
    own = patient(REL=[relapse("2019-04-15", "DISTANT", "Liver"), relapse("2020-04-15", "DISTANT", "Lung")])
    assert (own.outcome("LRFS"), own.outcome("DRFS")) == (("censored", 731), ("event", 365))


def test_a_relapse_in_the_month_of_the_tme_is_queried(patient):
    """The 15th puts the relapse after the TME, though any of the ten days before would make it salvage."""
    own = patient(
        SURG=[operation(), operation(2, "2019-04-10", "TME")],
        PATH=[specimen(), specimen(2, PT="T2")],
        REL=[relapse("2019-04")],
    )
    assert (own.flag("PRESFL"), "RELDTC" in own.queried) == ("N", True)


def test_a_malignant_endoscopy_in_follow_up_with_no_relapse_report_is_queried(patient):
    own = patient(
        EXAM=[{"FORM": "FOLLOW-UP", "METHOD": "Sigmoidoscopy", "EXAMDTC": "2020-01-10", "RESULT": "MALIGNANT"}]
    )
    assert (own.outcome("LRFS"), bool(own.queries)) == (("censored", 1366), True)


def test_a_death_from_the_cancer_with_no_relapse_report_is_queried(patient):
    own = patient(died="2022-04-15", DD=[{"DDORRES": "DISEASE"}])
    assert (own.outcome("DFS"), bool(own.queries)) == (("event", 1461), True)


def test_undated_non_protocol_therapy_is_queried(patient):
    own = patient(TX=[{"FORM": "SURGERY", "TXCAT": "Chemotherapy", "TXTRT": "Irinotecan"}])
    assert "TXSTDTC" in own.queried


def test_a_course_of_radiotherapy_and_its_boost_are_added(patient):
    own = patient(
        SURG=[operation(), operation(2, "2018-08-10", "TME")],
        PATH=[specimen(PT="T3"), specimen(2)],
        RADIO=[course("2018-05-07", "2018-06-08", 4500), course("2018-06-09", "2018-06-11", 540)],
    )
    assert [own.value("T29", None, "median", variable=name) for name in ("DOSE", "DAYS")] == [5040, 36]


def test_radiotherapy_after_the_tme_is_not_in_table_29(patient):
    own = patient(
        SURG=[operation(), TME], PATH=[specimen(PT="T3"), specimen(2)], RADIO=[course("2018-08-01", "2018-09-05", 5040)]
    )
    assert (own.value("T29", "Patients with radiation treatment"), "RTSTDTC" in own.queried) == (0, True)


def test_a_dose_of_radiation_in_gray_is_queried(patient):
    own = patient(
        SURG=[operation(), operation(2, "2018-08-10", "TME")],
        PATH=[specimen(PT="T3"), specimen(2)],
        RADIO=[course("2018-05-07", "2018-06-12", 50.4)],
    )
    assert "DOSE" in own.queried


@pytest.mark.parametrize("kind", ["WITHDRAWAL BY SUBJECT", "LOST TO FOLLOW-UP"])
def test_a_patient_who_left_is_not_awaiting_surgery(patient, kind):
    left = [{"DSDECOD": kind, "DSSTDTC": "2018-02-10"}]
    own = patient(cutoff="2018-04-01", EX=cycles(1, 2), OFF=[], DS=left, **UNOPERATED)
    assert (own.flag("PENDFL"), own.value("T30", RATE, "N"), own.value("T1", "On study")) == ("N", 1, 0)


def test_symptomatic_progression_on_chemotherapy_is_progression(patient):
    own = patient(EX=cycles(1, 2), OFF=[{"OFFDTC": "2018-02-15", "REASON": "SYMPTOMATIC"}], **UNOPERATED)
    assert own.value("T30", "Disease progression") == 1


def test_a_patient_never_assessed_is_not_counted_as_a_responder(patient):
    own = patient(died="2018-02-01", EX=cycles(1), OFF=[{"OFFDTC": "2018-02-01", "REASON": "DEATH"}], **UNOPERATED)
    assert own.value("T30", "No", variable="Disease progression or no response") == 0
    assert own.value("T41", "Patients who died before surgery") == 1


def test_a_new_lesion_without_progression_is_queried(patient):
    own = patient(LESION=[{"SITE": "Liver", "DIAMETER": 14, "NEW": "Y"}])
    assert own.queried & {"NEW", "PD"}


def test_death_in_hospital_with_no_date_of_death_is_queried(patient):
    own = patient(SURG=[operation(ADMDTC="2018-04-16", DISDTC="2018-04-20", DEST="Died")], SV=[])
    assert any(it.column == "DTHDTC" and "SURG" in it.message for it in own.queries)
    assert (own.value("T2", "Number of patients alive"), own.value("T40", "Patients who died")) == (0, 1)


def test_a_discharge_in_the_wrong_year_is_queried(patient):
    own = patient(SURG=[operation(ADMDTC="2018-04-16", DISDTC="2019-04-17")])
    assert "DISDTC" in own.queried


def test_follow_up_beyond_five_years_is_used(patient):
    own = patient(cutoff="2025-01-01", SV=[SEEN, SEEN | {"SVSTDTC": "2024-04-15"}])
    assert (own.outcome("DFS"), own.queries) == (("censored", 2192), [])
