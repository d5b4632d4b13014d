"""Times sapkit.stats beside R, statsmodels and lifelines, on the same data in one run.

    python benchmarks/models.py

R needs survival, lme4 and mmrm. Each time is a median after one warm-up call, from a frame to the estimates with
their standard errors. Exits with 1 if a ratio misses its target or R's estimate differs from ours.
"""

import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import lifelines
import numpy as np
import pandas as pd
import statsmodels.formula.api as smf

from sapkit import stats

TERMS = " + ".join(f"x{number}" for number in range(9))
RANDOM = np.random.default_rng(2021)


def survival(n):
    x = np.column_stack([RANDOM.integers(2, size=(n, 7)), RANDOM.normal(size=(n, 2))])
    event, censoring = RANDOM.exponential(6000 * np.exp(-0.2 * x.sum(axis=1))), RANDOM.uniform(500, 4000, n)
    data = pd.DataFrame(x).add_prefix("x").assign(stratum=RANDOM.integers(8, size=n))
    return data.assign(time=np.ceil(np.minimum(event, censoring)), event=(event < censoring).astype(int))


def visits(n, most, jitter=0.0):
    subject, visit = np.repeat(np.arange(n), most), np.tile(np.arange(1, most + 1), n)
    months = 6 * visit + jitter * RANDOM.normal(size=len(visit))
    level, slope = RANDOM.normal(0, 8, n)[subject], RANDOM.normal(0, 0.2, n)[subject]
    data = pd.DataFrame({"id": subject, "visit": visit, "months": months, "arm": subject % 2})
    data["baseline"] = RANDOM.normal(70, 10, n)[subject]
    data["y"] = level + (slope + 0.05 * data.arm) * months - 0.2 * data.baseline + RANDOM.normal(0, 6, len(data))
    return data[(visit <= RANDOM.geometric(0.08, n)[subject]) & (RANDOM.random(len(data)) < 0.9)]


def cox(data):
    return {
        "sapkit": lambda: stats.cox(data, "time", "event", TERMS, "stratum", "efron").coefficients.estimate["x0"],
        "statsmodels": lambda: smf.phreg(f"time ~ {TERMS}", data, "event", strata="stratum", ties="efron").fit().bse,
        "lifelines": lambda: lifelines.CoxPHFitter().fit(data, "time", "event", strata="stratum"),
    }


def slopes(data):
    formula = "y ~ arm * months"
    return {
        "sapkit": lambda: stats.random_slopes(data, formula, "id", "months").coefficients.estimate["arm"],
        "statsmodels": lambda: smf.mixedlm(formula, data, groups="id", re_formula="~months").fit().bse,
    }


def repeated(data):
    def fit():
        model = stats.mmrm(data, "y ~ C(arm) * C(visit) + baseline", "id", "visit")
        model.differences("arm", by="visit")
        return model.coefficients.estimate["baseline"]

    return {"sapkit": fit}


COXPH = f"coef(coxph(Surv(time, event) ~ {TERMS} + strata(stratum), d))['x0']"
# lmer is timed with its default optimizer, which can stop short; the estimate comes from a slower one that does not.
LMER = """fixef(lmer(y ~ arm * months + (months | id), d,
    control = lmerControl(optimizer = if (timed) "nloptwrap" else "bobyqa")))['arm']"""
MMRM = """coef(summary(mmrm(y ~ arm * visit + baseline + us(visit | id),
    transform(d, arm = factor(arm), visit = factor(visit), id = factor(id)),
    method = "Kenward-Roger")))['baseline', 1]"""
CASES = [
    ("Cox, 889 rows, 9 terms, 8 strata", survival(889), cox, COXPH, 1.0),
    ("Cox, 8,890 rows, 9 terms, 8 strata", survival(8890), cox, COXPH, 1.0),
    ("Random slopes, 889 subjects, up to 8 visits", visits(889, 8), slopes, LMER, 0.5),
    ("The same, each subject at own times", visits(889, 8, jitter=0.5), slopes, LMER, 0.5),
    ("MMRM, UN, 240 subjects, 6 visits", visits(240, 6), repeated, MMRM, 0.2),
]


def in_python(call):
    estimate, times = call(), []
    while len(times) < 3 or (sum(times) < 2 and len(times) < 50):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return statistics.median(times), estimate


def in_r(data, call):
    with tempfile.TemporaryDirectory() as folder:
        data.to_csv(Path(folder) / "d.csv", index=False)
        (Path(folder) / "time.R").write_text(f"""
            library(survival); library(mmrm); library(lme4)
            d <- read.csv("d.csv"); fit <- function(timed = TRUE) {call}
            estimate <- fit(timed = FALSE); times <- c()
            while (length(times) < 3 || (sum(times) < 2 && length(times) < 50)) {{
              start <- Sys.time(); fit(); times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
            }}
            cat(median(times), estimate)""")
        output = subprocess.run(["Rscript", "time.R"], cwd=folder, capture_output=True, text=True, check=True).stdout
    return map(float, output.split())


def main():
    warnings.simplefilter("ignore")  # statsmodels warns of convergence on every call
    print("| Model | sapkit | R | Ratio | Target | statsmodels | lifelines |\n|---|---|---|---|---|---|---|")
    failed = False
    for name, data, calls, r_call, target in CASES:
        timed = {library: in_python(call) for library, call in calls(data).items()}
        (ours, estimate), (theirs, r_estimate) = timed["sapkit"], in_r(data, r_call)
        others = [f"{1000 * timed[peer][0]:,.0f}" if peer in timed else "" for peer in ("statsmodels", "lifelines")]
        cells = [name, f"{1000 * ours:.1f}", f"{1000 * theirs:,.0f}", f"{ours / theirs:.3f}", str(target), *others]
        print(f"| {' | '.join(cells)} |")
        if not np.isclose(estimate, r_estimate, rtol=1e-3):
            print(f"The estimates differ: {estimate} here, {r_estimate} in R.")
            failed = True
        failed |= ours / theirs > target
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
