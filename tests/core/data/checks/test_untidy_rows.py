"""The policy of docs/records.md, on tables that no trial of ours has."""

from itertools import permutations

import pytest

from sapkit.data import sdtm
from sapkit.derive import Source, TimeToEvent
from sapkit.engine.runner import analyse
from sapkit.errors import InputError
from sapkit.instruments import QLQ_C30
from sapkit.outputs import Counts, Survival, Table
from sapkit.plan import Category, Date, Input, Number, Population, Text
from support import ALL, DM, data_queries, printed, toy_plan, toy_study, values, write_files

SUBJECTS = "USUBJID,ARM,RANDDTC|1,A,2020-01-01|2,B,2020-01-01"
AE, MH, EX = sdtm.adverse_events(["BASELINE", "TREATMENT"]), sdtm.medical_history(), sdtm.exposure(["X", "Y"])
END = Input(
    "END",
    "End of treatment",
    one_per_subject=True,
    columns=[Date("ENDDTC", "Date"), Category("WHY", "Reason", ["Toxicity", "Refusal"]), Number("CYCLES", "Cycles")],
)
REC = Input("REC", "Recurrences", [Date("RECDTC", "Date", required=True), Text("SITE", "Site", required=True)])
DFS = TimeToEvent("DFS", "DFS", origin=DM["RANDDTC"], events=[Source("Recurrence", REC["RECDTC"])], censors=[])


@pytest.fixture
def read(tmp_path):
    """The study of one table's lines, with `messages` for its queries on subjects."""

    def study_of(table, *lines, **plan):
        study = toy_study(
            tmp_path, toy_plan(inputs=[table], **plan), dm=SUBJECTS, **{table.name.lower(): "|".join(lines)}
        )
        study.messages = [it.message for it in data_queries(study)]
        return study

    return study_of


# Repeats


def test_a_row_that_repeats_in_every_column_of_its_file_counts_once(read):
    rows = ["1,Asthma,1,left", "1,Asthma,1,left", "1,Asthma,1,right", "1,Asthma,2,left", "2,Asthma,1,left"]
    study = read(MH, "USUBJID,MHTERM,MHSEQ,SIDE", *rows)
    assert len(values(study, MH["MHTERM"])) == 4
    assert study.messages == [
        "repeats row 2 in every column, and was counted once",
        "differs from row 2 only in its sequence number; both were used",
    ]


def test_a_row_that_two_files_share_counts_once(tmp_path):
    toml = '[[tables.MH]]|file = "may.csv"|[[tables.MH]]|file = "june.csv"'
    files = {"may": "USUBJID,MHTERM|1,Gout", "june": "USUBJID,MHTERM|1,Gout|2,Gout"}
    study = toy_study(tmp_path, toy_plan(inputs=[MH]), dm=SUBJECTS, toml=toml, **files)
    assert values(study, MH.records.count()) == ["1", "1"]
    assert "row 2 of may.csv" in data_queries(study)[0].message


@pytest.mark.parametrize("rows", list(permutations(["1,2020-03,Toxicity,", "1,2020-03-09,Refusal,4", "1,,,4"])))
def test_entries_give_the_values_on_which_they_agree_in_any_order(read, rows):
    study = read(END, "USUBJID,ENDDTC,WHY,CYCLES", *rows)
    assert [values(study, it)[0] for it in END.variables.values()] == ["2020-03-09", "", "4"]
    assert study.cells[study[END["ENDDTC"]].traced[0]].row == 2 + rows.index("1,2020-03-09,Refusal,4")
    assert sum("neither value was used" in it for it in study.messages) == 1


@pytest.mark.parametrize(("rule", "expected"), [("latest", "Refusal"), ("earliest", "Toxicity")])
def test_a_declared_rule_picks_the_entry(read, rule, expected):
    table = Input("END", "End", END.columns, one_per_subject=True, **{rule: "ENDDTC"})
    study = read(table, "USUBJID,ENDDTC,WHY,CYCLES", "1,2020-04-01,Refusal,", "1,2020-03-01,Toxicity,")
    assert values(study, table["WHY"]) == [expected, ""]
    assert len(study.messages) == 1


@pytest.mark.parametrize("second", ["1,B,2020-01-01,2021-01-01", "1,A,2020-01-01,2021-02-02"])
def test_two_arms_or_two_deaths_are_refused(tmp_path, second):
    with pytest.raises(InputError, match=r"differs from row 2 .* keep the right one"):
        toy_study(tmp_path, dm=f"USUBJID,ARM,RANDDTC,DTHDTC|1,A,2020-01-01,2021-01-01|{second}")


def test_a_table_of_several_rows_still_gives_one_value_for_each_subject(read):
    table = Input("END", "End", END.columns, one_per_subject=True, several=True)
    study = read(table, "USUBJID,ENDDTC,WHY,CYCLES", "1,2020-04-01,Refusal,1", "1,2020-03-01,Toxicity,2")
    assert [values(study, it) for it in (table["WHY"], table.each["CYCLES"].sum())] == [["Toxicity", ""], ["3", ""]]
    assert study.messages == []


# Forms that record nothing


@pytest.mark.parametrize("row", ["1,,,,", "1,TREATMENT,,,", "1,TREATMENT,,None,", "1,TREATMENT,Skin,なし,Not done"])
def test_an_empty_form_or_a_word_for_none_is_no_event(read, row):
    study = read(AE, "USUBJID,FORM,AEBODSYS,AEDECOD,AETOXGR", row, "2,TREATMENT,Skin,Rash,1")
    assert values(study, AE.exists()) == ["N", "Y"]
    assert len(study.messages) == 1


def test_grade_0_is_no_event_and_an_uncoded_event_is_one(read):
    study = read(AE, "USUBJID,FORM,AEBODSYS,AEDECOD,AETOXGR", "1,TREATMENT,Skin,Rash,0", "2,TREATMENT,,,4")
    assert values(study, AE["AETOXGR"].max()) == ["", "4"]
    assert any("is 0 in 1 row, which is no event" in it.message for it in study.queries)


def test_a_blank_form_does_not_displace_the_subjects_own(tmp_path):
    study = toy_study(tmp_path, dm="USUBJID,ARM,AGE|1,,|1,A,60")
    assert (values(study, DM["AGE"]), len(data_queries(study))) == (["60"], 1)


def test_a_report_with_no_date_is_still_a_report(read):
    visits = sdtm.visits(["BSC"])
    study = read(visits, "USUBJID,FORM,SVSTDTC", "1,BSC,", derivations=[visits["SVSTDTC"].max().named("LAST")])
    assert values(study, visits.exists()) == ["Y", "N"]
    assert study.messages == ["is missing, so this record counts only where no date is needed"]


def test_words_in_a_number_a_date_or_a_category_give_no_value(read):
    study = read(END, "USUBJID,ENDDTC,WHY,CYCLES", "1,UNK,Refusal,Not done", "2,2020-03-01,unknown,2")
    assert [values(study, it) for it in END.variables.values()] == [["", "2020-03-01"], ["Refusal", ""], ["", "2"]]
    assert len(study.messages) == 3


@pytest.mark.parametrize("subjects", ["USUBJID,ARM,DTHDTC|1,A,Unknown", "USUBJID,ARM,DTHDTC,DTHFL|1,A,,Y"])
def test_a_death_on_an_unknown_day_is_no_survivor(tmp_path, subjects):
    with pytest.raises(InputError, match="if only the year"):
        toy_study(tmp_path, dm=subjects)


@pytest.mark.parametrize(("reason", "flag"), [("None", "Y"), ("該当なし", "Y"), ("Not applicable", "Y"), ("No", "N")])
def test_a_word_for_none_excludes_nobody_without_a_query(read, reason, flag):
    review = Input("REV", "Review", [Text("EXCL", "Reason for exclusion")], one_per_subject=True)
    kept = Population("FAS", "Full set", review["EXCL"].is_missing())
    study = read(review, "USUBJID,EXCL", f"1,{reason}", "2,Wrong disease", populations=[kept])
    assert (values(study, kept.where), len(study.messages)) == ([flag, "N"], 1)


def test_tests_that_the_plan_does_not_use_are_passed_over_unless_they_all_are(read):
    signs = sdtm.vital_signs(["PULSE"], plausible={"PULSE": (30, 180)})
    header = "USUBJID,VSTESTCD,VSSTRESN,VSDTC"
    study = read(signs, header, "1,PULSE,8,2020-01-01", "1,FRMSIZE,LARGE,2020-01-01")
    assert values(study, signs["VSSTRESN"]) == ["8"]
    assert study.messages == ["is outside the plausible range (30 to 180); it was used"]
    with pytest.raises(InputError, match="expected one of: PULSE"):
        read(signs, header, "1,HR,80,2020-01-01")


# SDTM's qualifiers


def test_what_did_not_occur_is_not_counted(read):
    study = read(MH, "USUBJID,MHTERM,MHPRESP,MHOCCUR", "1,Gout,Y,N", "1,Asthma,Y,", "2,Gout,Y,Y", "2,Asthma,,")
    assert values(study, MH.records.count()) == ["0", "2"]


def test_a_status_counts_only_under_the_tables_own_domain(read):
    study = read(END, "USUBJID,ENDDTC,WHY,CYCLES,ERSTAT", "1,,Refusal,,Not done")
    assert values(study, END["WHY"]) == ["Refusal", ""]
    answers = sdtm.questionnaires([QLQ_C30])
    rows = ["1,QLQ-C30,QSALL,,2020-01-01,NOT DONE", "2,QLQ-C30,Q1,2,2020-01-01,NOT DONE"]
    study = read(answers, "USUBJID,QSCAT,QSTESTCD,QSSTRESN,QSDTC,QSSTAT", *rows)
    assert values(study, answers.exists()) == ["N", "Y"]
    assert study.messages == ["says not done, but the row has a result, which was used"]


def test_a_dose_is_put_in_the_declared_unit_or_is_unknown(read):
    rows = ["1,X,1,2020-01-01,1.5,g,Y", "1,X,2,2020-02-01,20,mg/kg,Y", "1,X,3,2020-03-01,75,MG,", "1,X,4,,75,mg,N"]
    study = read(EX, "USUBJID,EXTRT,VISITNUM,EXSTDTC,EXDOSE,EXDOSU,EXOCCUR", *rows)
    assert values(study, EX["EXDOSE"]) == ["1500", "", "75", "0"]
    assert any("cannot be converted to mg" in it for it in study.messages)


def test_a_dose_in_words_is_none_or_of_unknown_size(read):
    rows = ["1,X,1,2020-01-01,None", "1,X,2,,Not given", "1,X,3,,Unknown", "1,X,4,,"]
    assert values(read(EX, "USUBJID,EXTRT,VISITNUM,EXSTDTC,EXDOSE", *rows), EX["EXDOSE"]) == ["0", "0", ""]


def test_a_vital_sign_is_put_in_the_unit_of_its_test(read):
    signs = sdtm.vital_signs({"TEMP": "Temperature (°C)", "WEIGHT": "Weight (kg)", "PULSE": "Pulse (beats/min)"})
    rows = ["1,TEMP,98.6,F,", "1,TEMP,36,C,", "1,WEIGHT,100,LB,", "1,PULSE,70,bpm,"]
    study = read(signs, "USUBJID,VSTESTCD,VSSTRESN,VSSTRESU,VSDTC", *rows)
    assert values(study, signs["VSSTRESN"]) == ["37", "36", "45.359237", "70"]


# Missing values


def test_a_missing_value_refuses_only_if_it_leaves_the_primary_outcome_undecided(read):
    plan = {"endpoints": [DFS], "outputs": [Table("T1", "DFS", population=ALL, rows=[Survival(DFS)])], "primary": "T1"}
    with pytest.raises(InputError, match="RECDTC, subject 1: is missing"):
        read(REC, "USUBJID,RECDTC,SITE", "1,,Liver", **plan)
    plan["outputs"].append(Table("T2", "Age", population=ALL, rows=[Counts(DM["SEX"])]))
    study = read(REC, "USUBJID,RECDTC,SITE", "1,,Liver", **plan | {"primary": "T2"})
    assert study.messages == ["is missing, so this row was not used"]


def test_someone_on_the_randomization_list_must_be_a_subject_with_an_arm(read, tmp_path):
    listed = Input("RAND", "List", [Date("DAY", "Day", required=True)], one_per_subject=True)
    with pytest.raises(InputError, match="is on this list but not in DM"):
        read(listed, "USUBJID,DAY", "1,2020-01-01", "3,2020-01-01", entry=listed["DAY"])
    plan = toy_plan(inputs=[listed], entry=listed["DAY"], arm=DM["ARM"].only("A"), control="", strata=[listed["DAY"]])
    with pytest.raises(InputError, match=r"subject 2, .* have no arm"):
        analyse(plan, write_files(tmp_path, rand="USUBJID,DAY|1,2020-01-01|2,2020-01-01"))


# Rows at odds


def test_a_term_counts_under_one_class(read):
    rows = ["1,TREATMENT,Gut,Nausea,1", "1,BASELINE,Gut,Nausea,1", "2,TREATMENT,General,Nausea,1"]
    rows += ["2,BASELINE,,Nausea,1", "1,TREATMENT,Gut,Other,1", "1,TREATMENT,Eye,Other,1"]
    study = read(AE, "USUBJID,FORM,AEBODSYS,AEDECOD,AETOXGR", *rows)
    assert values(study, AE["AEBODSYS"]) == ["Gut"] * 5 + ["Eye"]
    assert [it.row for it in data_queries(study)] == [4, 5]


def test_a_cycle_dated_before_a_lower_one_of_its_drug_is_queried(read):
    rows = ["1,X,1,2020-01-01,1", "1,X,2,2020-02-01,1", "1,X,3,2020-01-05,1", "1,Y,1,2020-03-01,1", "1,Y,2,2020-03,1"]
    study = read(EX, "USUBJID,EXTRT,VISITNUM,EXSTDTC,EXDOSE", *rows)
    assert study.messages == ["is before the date in row 3, whose VISITNUM is lower; both were used as recorded"]


def test_a_rare_level_has_a_row_only_if_someone_has_it(tmp_path):
    stage = Input(
        "ST", "Stage", [Category("STAGE", "Stage", ["I", "II", "IV"], rare=["I", "IV"])], one_per_subject=True
    )
    plan = toy_plan(inputs=[stage], outputs=[Table("T1", "Stage", population=ALL, rows=[Counts(stage["STAGE"], "")])])
    run = analyse(plan, write_files(tmp_path, dm=SUBJECTS, st="USUBJID,STAGE|1,II|2,IV"))
    assert [row[0] for row in printed(run.exhibits[0])] == ["II", "IV"]
