from support import result
from trials import filled_outputs


def test_every_output_of_the_plan_is_there_and_filled(full_run):
    wanted = {f"T{number}" for number in range(1, 53)} | {"F1", "T30-flow"}
    for name in ("T31", "F2", "F3", "F4"):
        wanted |= {name, f"{name}-chemotherapy", f"{name}-preserved"}
    assert (wanted - filled_outputs(full_run), full_run.failures) == (set(), {})


def test_table_34_is_repeated_for_each_drug_and_for_surgery_and_radiotherapy(plan):
    titles = " ".join(output.title for output in plan.select(["T34"]))
    for cause in ("oxaliplatin", "leucovorin", "fluorouracil", "capecitabine", "surgery", "radiotherapy"):
        assert cause in titles


def test_the_designs_error_rates(full_run):
    rates = [result(full_run.exhibits[0], name, by="As planned").value for name in ("type_1_error", "power")]
    assert [round(rate, 4) for rate in rates] == [0.0977, 0.8022]
