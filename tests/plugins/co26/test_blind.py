"""What is cleared for a blind run must be the same for a patient of either arm."""

from datetime import date

from plugins.co26.histories import BASELINE_SCAN, assessed, best, cycles, day, records_of, scan, seen, stopped
from sapkit.engine.options import Options
from sapkit.engine.runner import analyse
from sapkit.engine.trace import of_datasets
from sapkit.store.result_files import results_csv
from support import write_rows
from trials import subject


def blind_run(plan, folder, history, cutoff=None):
    """On an export with no column of arms."""
    records = records_of(history)
    for table in plan.inputs:
        headers = [it for it in table.headers if it != "ARM"]
        rows = [
            {"USUBJID": "1"} | {key: row[key] for key in headers if key in row} for row in records.get(table.name, [])
        ]
        write_rows(folder / f"{table.name}.csv", rows, headers)
    return analyse(plan, folder, Options(["T12", "T33", "T38"], blind=1, cutoff=cutoff), draw=False)


def shown(run):
    datasets = {name: table.csv() for name, table in run.datasets.items()}
    traces = {name: b"".join(pieces) for name, pieces in of_datasets(run) if name.endswith(".csv")}
    return datasets, traces, results_csv(run.exhibits), [it for it in run.queries if it.subject]


def test_neither_a_best_response_nor_a_late_baseline_scan_tells_the_arm(plan, tmp_path):
    both = [scan(0, -3), scan(0, 2, 60), scan(1, 57), assessed("IN", 57)]
    report = "BOR", {"EOTBOR": "IN", "INREAS": "Durvalumab stopped early"}
    on_drug = [*both, *cycles(2), *stopped(40, "REFUSAL"), seen(68, "POST-TREATMENT"), report, best("SD")]
    treated, supported = (blind_run(plan, tmp_path, it) for it in (on_drug, [*both, seen(68, "BSC")]))
    assert shown(treated) == shown(supported)
    assert subject(treated, "SAFFL", "BESTRESP") == ["Y", "IN"]
    assert b"Inevaluable for response" in results_csv(treated.exhibits)


def test_awaiting_a_first_dose_or_report_at_a_cut_off_does_not_tell_the_arm(plan, tmp_path):
    treated, supported = (
        blind_run(plan, tmp_path, [BASELINE_SCAN, *history], date.fromisoformat(day(2)))
        for history in (cycles(1), [seen(29, "BSC")])
    )
    assert shown(treated) == shown(supported)
    assert subject(treated, "SAFFL") == ["Y"]
