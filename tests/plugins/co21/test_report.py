from support import result
from trials import filled_outputs


def test_every_output_of_the_plan_is_there_and_filled(full_run):
    wanted = {f"T{number}" for number in range(1, 45)} | {"F1", "F2", "F3", "F2-forest", "F3-forest", "T15-phases"}
    wanted |= {f"T{number}-ghe" for number in (9, 27, 28, 30, 31, 32, 33, 34)}
    filled = filled_outputs(full_run)
    assert (wanted - filled, full_run.failures) == (set(), {})
    assert len([name for name in filled if name.startswith("T43")]) == 10 + 8 + 8 + 3


def test_the_design_check_gives_the_plans_figures(full_run):
    design = {
        (key[1], key[2].split()[4], key[4]): it.value for key, it in full_run.exhibits[0].results.items() if key[2]
    }
    assert design["Events needed for 80% power", "0.75,", "events"] == 380
    assert round(design["Power with the plan's events (%)", "0.67,", "power"]) == 81


def test_the_forest_plot_shows_the_tables_ratios(full_run):
    table, figure = (next(it for it in full_run.exhibits if it.output.name == name) for name in ("T18", "F2-forest"))
    women = result(table, "hazard_ratio", by="SEX=Female").value
    assert women in [interval[0] for interval in figure.chart.intervals if interval]
