"""What each trial's run would cost if a method came from its library. It needs the package installed.

    python benchmarks/libraries.py

Each method's calculations in a trial's default run are given to the engine that `sap verify` uses for them. The seconds
are processor time, and include importing the library.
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
_IMPORT = "import time, pandas, scipy.special; t = time.process_time(); import {}; print(time.process_time() - t)"
_MODULES = {
    "scipy": "scipy.stats",
    "lifelines": "lifelines",
    "statsmodels": "statsmodels.regression.linear_model",
    "pandas": "pandas",
}


def main():
    tune()
    from sapkit.engine.discovery import load_plan
    from sapkit.engine.synthetic import simulate
    from sapkit.engine.writing import run_trial
    from sapkit.exhibit.evidence import Calculation, Estimate
    from sapkit.review.verify.engines import second_of
    from sapkit.review.verify.second import NotChecked

    importing = {
        name: min(float(subprocess.check_output([sys.executable, "-c", _IMPORT.format(module)])) for _ in range(3))
        for name, module in _MODULES.items()
    }
    print("Seconds to import:", {name: round(seconds, 2) for name, seconds in importing.items()})
    for trial in sys.argv[1:] or TRIALS:
        with tempfile.TemporaryDirectory() as scratch:
            simulate(load_plan(trial), Path(scratch, "data"))
            start = time.process_time()
            run = run_trial(load_plan(trial), Path(scratch, "data"), Path(scratch, "run"))
            whole = time.process_time() - start
        seconds, engines = defaultdict(float), {}
        for it in (result.evidence for exhibit in run.exhibits for result in exhibit.results.values()):
            if isinstance(it, Estimate) and not isinstance(it.at, Calculation):
                start = time.process_time()
                with suppress(NotChecked):
                    engines[it.calculation.method] = second_of(it).engine
                seconds[it.calculation.method] += time.process_time() - start
        print(f"{trial}: {whole:.1f} s")
        for method, engine in sorted(engines.items()):
            added = seconds[method] + importing[engine]
            print(f"  {method:24}{engine:12}{seconds[method]:6.2f} s; with the import, +{added / whole:.0%}")


if __name__ == "__main__":
    main()
