"""The report's title page, summary, chapters and footnotes."""

import io
from dataclasses import replace

import docx
import pypdf
import pytest

from read_back import from_html, from_xlsx, pdf_pages
from sapkit.engine.options import Options
from sapkit.engine.report import document_of, summary_of
from sapkit.engine.runner import analyse
from sapkit.engine.writing import run_trial
from sapkit.errors import InputError, PlanError
from sapkit.outputs import ARMS, CommonestEvents, Count, Counts, Summary, Table
from sapkit.plan import Population, Reading, Report, case
from sapkit.render.flow import parts_of
from sapkit.render.pagination import paginate
from support import ALL, DM, EV, printed, read_rows, toy_plan, toy_study, write_files
from trials import TRIALS, default_run, shares_run

PEOPLE = "USUBJID,ARM,AGE,SEX|1,A,40,F|2,A,50,F|3,B,60,F|4,B,10,M"
CHAPTERS = {"1": "Conduct", "10": "Efficacy", "10.2": "Safety"}


def table(name, section="", age=0):
    return Table(name, "Age", population=ALL, section=section, rows=[Count("Older", DM["AGE"] > age)])


def run_of(folder, outputs, summary=(), options=None, **files):
    report = Report(version="2.1", date="1 May 2020", chapters=CHAPTERS, summary=summary)
    plan = replace(toy_plan(outputs=outputs), report=report)
    return run_trial(plan, write_files(folder / "data", dm=PEOPLE, **files), folder / "out", options)


def outline(run):
    """Without the appendices of readings and queries."""
    sections = (it for it in document_of(run).sections if it.name not in ("_readings", "_queries"))
    return [(it.level, it.number or it.title) for it in sections]


def test_an_output_is_in_the_chapter_of_its_longest_section_number(tmp_path):
    outputs = [table("T3", "10.2.1"), table("T1", "1.4"), table("T2", "10.20"), table("T2-pp", "10.20"), table("T9")]
    run = run_of(tmp_path, outputs, options=Options(formats=["docx", "pdf"]))
    assert outline(run) == [
        *[(1, "1 Conduct"), (2, "T1"), (1, "10 Efficacy"), (2, "T2"), (3, "T2-pp"), (1, "10.2 Safety"), (2, "T3")],
        *[(1, "Tables and figures"), (2, "T9")],
    ]
    styles = {it.text: it.style.name for it in docx.Document(io.BytesIO(run.files["report.docx"])).paragraphs}
    assert [styles[it] for it in ("10 Efficacy", "T2. Age", "T2-pp. Age")] == [f"Heading {it}" for it in "123"]
    marks = pypdf.PdfReader(io.BytesIO(run.files["report.pdf"])).outline
    assert [marks[0].title, marks[3].title, marks[4][0].title, marks[4][1][0].title] == [
        *["Contents", "10 Efficacy", "T2. Age", "T2-pp. Age"]
    ]


def test_a_long_run_of_repeats_goes_to_an_appendix(tmp_path):
    run = run_of(tmp_path, [table("T1", "1"), *(table(f"T1-{it}", "1") for it in range(13)), table("T2", "1")])
    assert outline(run)[:3] == [(1, "1 Conduct"), (2, "T1"), (2, "T2")]
    assert outline(run)[3][1].endswith(". Repeats of T1: Age")
    assert outline(run)[4:] == [(3, f"T1-{it}") for it in range(13)]


def test_empty_repeats_share_a_page_and_keep_their_ids_and_results(tmp_path):
    outputs = [table("T1"), table("T1-a", age=90), table("T1-b", age=45), table("T1-c", age=99)]
    run = run_of(tmp_path, outputs, options=Options(formats=["html", "xlsx"]))
    listed = from_html(run.files["report.html"])["Repeats of T1 in which nobody is counted"]
    assert [row[0] for row in listed] == ["T1-a", "T1-c"]
    assert b'id="T1-c"' in run.files["report.html"]
    assert {it["output"] for it in read_rows(run.files["results.csv"])} == {it.name for it in outputs}
    assert from_xlsx(run.files["report.xlsx"])["T1-c. Age"] == [["Older", *["0 (0.0)"] * 3]]


def test_the_summary_leads_the_report_and_is_also_written_alone(tmp_path):
    run = run_of(tmp_path, [table("T1", "1"), table("T2", "10")], ["T2"], Options(summary=True))
    assert outline(run)[:3] == [(1, "Summary"), (2, "T2"), (1, "1 Conduct")]
    assert from_html(run.files["summary.html"]) == {"T2. Age": [["Older", "2 (100.0)", "2 (100.0)", "4 (100.0)"]]}


def test_a_summary_of_an_unknown_output_is_refused(tmp_path):
    with pytest.raises(PlanError, match="The summary names the output 'T7'"):
        run_of(tmp_path, [table("T1")], ["T7"])


@pytest.mark.parametrize("trial", [pytest.param(it, marks=shares_run(it)) for it in TRIALS])
def test_a_trials_summary_is_short_its_additions_are_marked_and_no_output_is_lost(trial):
    run = default_run(trial)
    summary, whole = summary_of(run), document_of(run)
    assert len(list(paginate(parts_of(summary)))) <= 8
    added = {it.name for it in run.study.plan.for_summary}
    assert {it.number for it in summary.sections if "NOT IN THE PLAN" in it.about} == added
    shown = {own.number for it in whole.sections for own in it.stands_for or [it]}
    assert shown - {""} == {it.name for it in run.study.plan.outputs}
    assert "Tables and figures" not in [it.title for it in whole.sections]
    assert len(list(paginate(parts_of(whole)))) <= 650


def test_the_title_page_and_bare_zeros(tmp_path):
    toml = '[report]|status = "draft"|dictionaries = { MedDRA = "27.0" }|signatures = ["Chair"]|bare_zeros = true'
    run = run_of(tmp_path, [table("T1", age=55)], options=Options(formats=["html", "pdf"]), toml=toml)
    (title, _), (contents, _), *_ = pdf_pages(run.files["report.pdf"])
    assert all(it in title for it in ("StatusDraft", "Version2.1,1May2020", "MedDRA27.0", "Chair___"))
    assert all(it in contents for it in ("Contents", "DRAFT"))
    assert from_html(run.files["report.html"])["T1. Age"] == [["Older", "0", "1 (50.0)", "1 (25.0)"]]


def test_a_status_must_be_draft_or_final(tmp_path):
    with pytest.raises(InputError, match="draft"):
        run_of(tmp_path, [table("T1")], toml='[report]|status = "signed"')


def test_a_footnote_says_why_a_population_is_smaller_and_what_a_reading_does(tmp_path):
    reading = Reading("adults", "2", "assumption", plan="Unsaid.", done="18.", why="Law.", brief="Adults are over 18.")
    adults = Population("SAF", "Adults", DM["AGE"] > 18, why_not=case({"A child": DM["AGE"] <= 18}), readings=[reading])
    output = Table("T1", "Sex", population=adults, rows=[Counts(DM["SEX"])])
    plan = toy_plan(populations=[adults], outputs=[output], readings=[reading])
    sections = document_of(analyse(plan, write_files(tmp_path / "data", dm=PEOPLE))).sections
    notes = [text for it in sections if it.number == "T1" for _, text in it.all_notes]
    assert any(it.endswith("1 is not in this population: A child (1).") for it in notes)
    assert notes[-1] == "Adults are over 18 (Reading 1)."


@pytest.mark.parametrize(
    ("values", "text"), [("1,3", "1 – 3"), ("0.5,3", "0.5 – 3.0"), ("0.25,0.5", "0.25 – 0.50")], ids=str
)
def test_digits_follow_the_data(tmp_path, values, text):
    output = Table("T1", "", population=ALL, rows=[Summary(DM["AGE"], "range")])
    dm = "USUBJID,ARM,AGE|1,A,{}|2,A,{}".format(*values.split(","))
    assert printed(toy_study(tmp_path, toy_plan(outputs=[output]), dm=dm)[output])[-1][1] == text


def test_the_commonest_events_count_subjects_and_tell_of_a_tie(tmp_path):
    output = Table("T1", "", population=ALL, columns=ARMS, rows=[CommonestEvents(EV["VALUE"], EV["TERM"], most=2)])
    ev = "USUBJID,TERM,VALUE|1,Rash,1|1,Rash,3|3,Rash,2|2,Cough,4|4,Fever,1"
    exhibit = toy_study(tmp_path, toy_plan(outputs=[output]), dm=PEOPLE, ev=ev)[output]
    assert printed(exhibit) == [
        ["Any adverse event", "2 (100.0)", "2 (100.0)", "2 (100.0)", "0 (0.0)"],
        ["  Rash", "1 (50.0)", "1 (50.0)", "1 (50.0)", "0 (0.0)"],
        ["  Cough", "1 (50.0)", "1 (50.0)", "0 (0.0)", "0 (0.0)"],
    ]
    assert any("1 more, later in the alphabet, is as common" in it for it in exhibit.footnotes)
