"""Times whole runs: beside R, at larger sizes, and from a cold start.

    python benchmarks/runs.py [peer] [scale] [formats] [huge]

`peer` needs R with survival, cmprsk, lme4, mmrm and nlme. Memory is measured where the system reports it. Exits with 1
if a target is missed.
"""

import compileall
import csv
import importlib.util
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SAP = [sys.executable, "-m", "sapkit"]
SIZES = {"co21": 889, "altair": 243, "co26": 180, "force": 183, "co28": 58}
# The trial, its primary table, the target, and R's package for its mixed models.
PEERS = [("co21", "T17", 0.6, "lme4"), ("altair", "T10.1", 0.2, "mmrm"), ("altair", "T10.1", 0.2, "nlme")]


def measure(*command):
    """Seconds, the peak memory of the largest process in GB, and what it printed."""
    start = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        printed, memory = process.stdout.read(), math.nan
        if hasattr(os, "wait4"):
            _, process.returncode, usage = os.wait4(process.pid, 0)
            memory = usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    if process.returncode:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - start, memory, printed


def medians(*commands, times=3):
    """The commands take turns, so that a change in the machine's load falls on all of them."""
    rounds = [[measure(*command) for command in commands] for _ in range(times)]
    return [(statistics.median(it[0] for it in own), *own[-1][1:]) for own in zip(*rounds, strict=True)]


def run_command(trial, folder, factor=1):
    data = folder / f"{trial}-{factor}"
    if not data.exists():
        measure(*SAP, "simulate", trial, "--out", data, "--subjects", factor * SIZES[trial])
    return [*SAP, "run", trial, "--data", data, "--out", folder / "run"]


def row(*cells):
    print(f"| {' | '.join(f'{it:.2f}' if isinstance(it, float) else str(it) for it in cells)} |", flush=True)


def peer(folder):
    row("Trial", "`sap run` (s)", "R (s)", "R's fits", "Ratio", "Target")
    for trial, primary, target, package in PEERS:
        if subprocess.run(["Rscript", "-e", f"library({package})"], capture_output=True, check=False).returncode:
            row(f"{trial}, {package}", "not timed: this R lacks the package")
            yield False
            continue
        script = ["Rscript", Path(__file__).with_name("fit_models.R"), trial, folder / "run", package]
        (ours, *_), (theirs, _, printed) = medians(run_command(trial, folder), script, times=5)
        fits, their_ratio = printed.split()
        with (folder / "run/results.csv").open(encoding="utf-8") as file:
            ratio = next(
                it["value"]
                for it in csv.DictReader(file)
                if (it["output"], it["statistic"]) == (primary, "hazard_ratio")
            )
        row(f"{trial}, {package}", ours, theirs, fits, ours / theirs, target)
        yield ours / theirs <= target and math.isclose(float(ratio), float(their_ratio), rel_tol=0.005)
    (ours, *_), (theirs, *_) = medians([*SAP, "--help"], [sys.executable, "-c", "import pandas"], times=9)
    row("`sap --help` against `import pandas`", ours, theirs, "", ours / theirs, 0.5)
    yield ours / theirs <= 0.5


def scale(folder):
    row("Trial", "Subjects", "Seconds", "At 10 times", "Ratio", "Peak GB at 10 times", "GB of CSV")
    for trial, size in SIZES.items():
        (small, *_), (large, memory, _) = medians(*(run_command(trial, folder, it) for it in (1, 10)), times=1)
        export = sum(it.stat().st_size for it in (folder / f"{trial}-10").iterdir()) / 1e9
        row(trial, size, small, large, large / small, memory, export)
        yield large <= 10 * small and not memory > (0.8 if trial == "co21" else 2)


def formats(folder):
    seconds, memory, _ = measure(*run_command("altair", folder), "--format", "html,docx,rtf,pdf")
    row("altair in four formats", f"{seconds:.0f} s", f"{memory:.2f} GB")
    yield not memory > 1.5


def huge(folder):
    seconds, memory, _ = measure(*run_command("co21", folder, 100))
    row("co21", 100 * SIZES["co21"], f"{seconds:.0f} s", f"{memory:.1f} GB")
    yield not memory > 6


def main(names):
    for package in ["sapkit", *(f"sap_{trial}" for trial in SIZES)]:
        compileall.compile_dir(Path(importlib.util.find_spec(package).origin).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        parts = {"peer": peer, "scale": scale, "formats": formats, "huge": huge}
        return int(not all([met for name in names for met in parts[name](Path(scratch))]))  # noqa: C419


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["peer", "scale", "formats"]))
