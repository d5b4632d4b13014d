from sapkit.outputs import Count, Counts, Table
from sapkit.plan import case
from support import ALL, DM, printed, toy_plan, toy_study

AGE = DM["AGE"]


def test_a_rare_level_or_line_is_shown_only_if_someone_has_it(tmp_path):
    bands = case({"Infant": AGE < 1, "Child": AGE < 18, "Adult": AGE < 65, "Old": AGE < 100}, "Very old")
    bands = bands.rare("Infant", "Child", "Very old")
    merged = bands.recode({"Minor": ["Infant", "Child"], "Elder": ["Old", "Very old"]})
    rows = [
        Counts(bands, "Band"),
        Counts(merged, "Merged"),
        Count("Under 1", AGE < 1, rare=True),
        Count("Over 99", AGE > 99, rare=True),
    ]
    table = Table("T1", "Age", population=ALL, rows=rows)
    study = toy_study(tmp_path, toy_plan(outputs=[table]), dm="USUBJID,ARM,AGE|1,A,101")
    assert [line[0].strip() for line in printed(study[table])] == [
        "Band",
        "Adult",
        "Old",
        "Very old",
        "Merged",
        "Elder",
        "Over 99",
    ]
