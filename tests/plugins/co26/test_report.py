from support import result
from trials import filled_outputs


def test_every_output_of_the_plan_is_there_and_filled(full_run):
    wanted = {f"T{number}" for number in range(1, 68)} | {"F1", "F2", "F3", "DESIGN"}
    wanted |= {"T14-bsc", "T36-censored", "T36-event", "T39-text", "T45-bsc"}
    wanted |= {"T44-tremelimumab", "T44-either", "T44-both"}
    filled = filled_outputs(full_run)
    assert (wanted - filled, full_run.failures) == (set(), {})
    assert len([name for name in filled if name.startswith("T66") and "figure" not in name]) == 15


def test_the_design_check_gives_the_plans_150_events(full_run):
    assert result(full_run.exhibits[0], "events").value == 150
