"""What each trial's run would cost if a method came from its library. It needs the package installed.

    python benchmarks/libraries.py

For each method whose code is ours, the calculations of a trial's default run are given to the engine that `sap verify`
uses. The seconds are processor time, and include importing what the run had not already imported.
"""

import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from sapkit.cli import tune

TRIALS = ("altair", "co21", "co26", "co28", "force")
OURS = "cox cumulative_incidence gee kaplan_meier logistic logrank poisson random_slopes".split()  # noqa: SIM905
_MODULES = {"lifelines": "lifelines", "statsmodels": "statsmodels.regression.linear_model"}


def seconds_to_import(module, loaded):
    code = f"import time, {', '.join(loaded)}; t = time.process_time(); import {module}; print(time.process_time() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(3))


def measure(trial):
    tune()
    from sapkit.engine.discovery import load_plan
    from sapkit.engine.synthetic import simulate
    from sapkit.engine.writing import run_trial
    from sapkit.exhibit.evidence import Calculation, Estimate

    with tempfile.TemporaryDirectory() as scratch:
        simulate(load_plan(trial), Path(scratch, "data"))
        start = time.process_time()
        run = run_trial(load_plan(trial), Path(scratch, "data"), Path(scratch, "run"))
        whole = time.process_time() - start
    loaded = [it for it in ("pandas", "scipy.special", "scipy.stats", *_MODULES.values()) if it in sys.modules]
    importing = {name: seconds_to_import(module, loaded) for name, module in _MODULES.items()}

    from sapkit.review.verify.engines import second_of
    from sapkit.review.verify.second import NotChecked

    seconds, engines = defaultdict(float), {}
    for it in (result.evidence for exhibit in run.exhibits for result in exhibit.results.values()):
        if isinstance(it, Estimate) and it.calculation.method in OURS and not isinstance(it.at, Calculation):
            start = time.process_time()
            with suppress(NotChecked):
                engines[it.calculation.method] = second_of(it).engine
            seconds[it.calculation.method] += time.process_time() - start
    print(f"{trial}: {whole:.1f} s")
    for method, engine in sorted(engines.items()):
        print(f"  {method:24}{engine:12}+{(seconds[method] + importing[engine]) / whole:.0%}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        measure(sys.argv[1])
    else:
        for name in TRIALS:
            subprocess.run([sys.executable, __file__, name], check=True)
