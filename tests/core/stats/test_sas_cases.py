"""Every published SAS figure in the reference pack, at the tolerance that the pack's README gives.

Each function below runs one case and returns our values under the case's own keys.
"""

import json
import math
from decimal import Decimal
from functools import partial

import numpy as np
import pandas as pd
import pytest

from sapkit import stats
from support import reference

LIMITS = ("estimate", "lower", "upper")


def t_row(prefix, row):
    return {f"{prefix}.{name}": row[name] for name in (*LIMITS, "se", "df", "p")} | {f"{prefix}.t": row.statistic}


def mixed_fit(fit, terms):
    found = {"m2_res_loglik": fit.minus2_loglik, "aic": fit.aic, "bic": fit.bic}
    found |= {f"cov.{name}": value for name, value in fit.covariance_parameters.estimate.items()}
    for key, term in {"intercept": "Intercept", **terms}.items():
        found |= t_row(key, fit.coefficients.loc[term])
    return found


def mixed_by_arm(data, covariance, ddfm="kr"):
    fit = stats.mmrm(data, "FEV1 ~ C(ARMCD, ref='PBO')", "USUBJID", "AVISIT", covariance, ddfm=ddfm)
    found = mixed_fit(fit, {}) | t_row("diff.TRT-PBO", fit.differences("ARMCD").loc["TRT"])
    for arm, row in fit.lsmeans("ARMCD").iterrows():
        found |= t_row(f"lsmean.{arm}", row)
    return found


def mixed_by_visit(data):
    formula = "FEV1 ~ C(ARMCD, ref='PBO') * C(AVISIT, ref='VIS1') + C(RACE, ref='Asian') + SEX"
    fit = stats.mmrm(data, formula, "USUBJID", "AVISIT", ddfm="satterthwaite")
    terms = {"TRT": "ARMCD[TRT]", "RACE_Black": "RACE[Black or African American]", "RACE_White": "RACE[White]"}
    for visit in ("VIS2", "VIS3", "VIS4"):
        terms |= {visit: f"AVISIT[{visit}]", f"TRT*{visit}": f"ARMCD[TRT]:AVISIT[{visit}]"}
    found = mixed_fit(fit, terms | {"SEX_Female": "SEX[Female]"})
    for (arm, visit), row in fit.lsmeans("ARMCD", "AVISIT").iterrows():
        found |= t_row(f"lsmean.{arm}.{visit}", row)
    for (_, visit), row in fit.differences("ARMCD", by="AVISIT").iterrows():
        found |= t_row(f"diff.TRT-PBO.{visit}", row)
    for term, row in fit.type3.rename({"ARMCD:AVISIT": "AVISIT*ARMCD"}).iterrows():
        found |= {f"type3.{term}.F": row.statistic, f"type3.{term}.den_df": row.den_df}
    return found


def mixed_baseline(data):
    formula = "CHANGE ~ (THERAPY + BASVAL) * C(VISIT, ref=4) + C(GENDER, ref='F')"
    fit = stats.mmrm(data, formula, "PATIENT", "VISIT", ddfm="satterthwaite")
    terms, found = {"DRUG": "THERAPY[DRUG]", "GENDER_M": "GENDER[M]", "BASVAL": "BASVAL"}, {}
    for v in (5, 6, 7):
        terms |= {
            f"V{v}": f"VISIT[{v}]",
            f"DRUG*V{v}": f"THERAPY[DRUG]:VISIT[{v}]",
            f"BASVAL*V{v}": f"BASVAL:VISIT[{v}]",
        }
        difference = fit.difference({"THERAPY": "DRUG", "VISIT": v}, {"THERAPY": "PLACEBO", "VISIT": 7})
        found |= t_row(f"diff.DRUG_V{v}-PLACEBO_V7", difference)
    return found | mixed_fit(fit, terms)


def random_slope(data):
    fit = stats.random_slopes(data, "revenge ~ sex + age + vc + wom + t", "id", "t")
    return {f"{name}.estimate": value for name, value in fit.covariance_parameters.estimate.items()}


def regression(fit, renamed=None):
    found = {"m2loglik": fit.minus2_loglik}
    for term, row in fit.coefficients.iterrows():
        key = (renamed or {}).get(term, term.lower().replace("[", "").replace("]", ""))
        values = {"coef": row.estimate, "chisq": row.statistic**2, "z": row.statistic, **row}
        if term in fit.ratios.index:
            estimate, lower, upper = fit.ratios.loc[term, list(LIMITS)]
            for ratio in ("hr", "or"):
                values |= {ratio: estimate, f"{ratio}_lower": lower, f"{ratio}_upper": upper}
        found |= {f"{key}.{name}": value for name, value in values.items()}
    for term, row in fit.type3.iterrows():
        found |= {f"type3.{term}.chisq": row.statistic, f"type3.{term}.p": row.p}
    return found


def phreg(data, formula, time="time", event="event", renamed=None, **options):
    fit = stats.cox(data, time, event, formula, **options)
    tests = dict(zip(("lr_chisq", "score_chisq", "wald_chisq"), fit.global_tests.statistic, strict=True))
    return regression(fit, renamed) | tests | {"m2loglik_null": fit.minus2_loglik_null}


def phreg_stratified(data):
    data = data.assign(time=data["T"] / 365.25, event=data.Status == 1)
    return phreg(data, "C(Group, ref=1)", renamed={"Group[2]": "low", "Group[3]": "high"}, strata="waitCat")


def phreg_efron(data):
    data = data.assign(time=1, employ=data.weeks_employed / (data.riskset - 1))
    return phreg(data, "fin + age + race + wexp + mar + paro + prio + employ", strata="riskset", ties="efron")


def chi(prefix, test):
    return {f"{prefix}.chisq": test.statistic, f"{prefix}.p": test.p}


def lifetest(data, time, event, group=None, landmarks=(), split=True):
    found = {}
    parts = {f"{group}{level}.": part for level, part in data.groupby(group)} if group and split else {"": data}
    for prefix, part in parts.items():
        curve = stats.kaplan_meier(part, time, event)
        for p, row in curve.quantiles.iterrows():
            found |= {f"{prefix}q{100 * p:.0f}.{name}": row[name] for name in LIMITS}
        for t, row in curve.at(landmarks).rename(columns={"estimate": "survival"}).iterrows():
            found |= {f"{prefix}t{t:g}.{name}": value for name, value in row.items()}
    for weights in ("logrank", "wilcoxon") if group else ():
        found |= chi(weights, stats.logrank(data, time, event, group, weights=weights))
    return found


def incidence(data):
    data = data.assign(years=data["T"] / 365.25)
    found = chi("gray", stats.gray_test(data, "years", "Status", "Group"))
    curve = stats.cumulative_incidence(data[data.Group == 2], "years", "Status")
    for t, row in curve.at([1, 1.5, 2, 3]).rename(columns={"estimate": "cif"}).iterrows():
        found |= {f"low.t{t:g}.{name}": value for name, value in row.items()}
    return found


def binomial(data):
    found = {}
    for arm, responders, n in data.itertuples(index=False):
        counts = pd.DataFrame({"responded": [1, 0], "count": [responders, n - responders]})
        for limits in ("exact", "wilson"):
            share = stats.proportion(counts, "responded", weight="count", limits=limits)
            found |= {f"{arm}.{limits}_lower": share.lower, f"{arm}.{limits}_upper": share.upper}
            found[f"{arm}.proportion"] = share.estimate
    return found


def two_way(data):
    def of(method, **options):
        return method(data, "row", "column", weight="count", **options)

    fisher = of(stats.fisher)
    found = chi("pearson", of(stats.chi_square)) | chi("lr", of(stats.chi_square, kind="likelihood-ratio"))
    found |= {"fisher.p": fisher.p, "fisher.table_probability": fisher.statistic}
    if len(data) == 4:
        found |= chi("continuity", of(stats.chi_square, kind="continuity"))
        found |= {"fisher.left": fisher.left, "fisher.right": fisher.right, "fisher.two_sided": fisher.p}
        for prefix, limits in (("or.", "wald"), ("or.exact_", "exact")):
            found |= {prefix + name: value for name, value in vars(of(stats.odds_ratio, limits=limits)).items()}
    return found


def cmh_2x2(data):
    table = (data[(data.AGEGR1 != ">80") & (data.TRTP != "Xanomeline Low Dose")], "TRTP", "SEX", "AGEGR1")
    found = {f"mh_or.{name}": value for name, value in vars(stats.mantel_haenszel(*table, weight="count")).items()}
    found |= chi("breslow_day", stats.breslow_day(*table, weight="count"))
    return found | chi("cmh", stats.cmh(*table, weight="count"))


def rank_sum(data):
    test, plain = (stats.wilcoxon(data, "bw", "grp", correct=correct) for correct in (True, False))
    return {
        "statistic": test.rank_sum,
        "sd": test.sd,
        "z": test.statistic,
        "p_one_sided": test.p / 2,
        "p": test.p,
        "p_t_approx": test.p_t,
        "z_uncorrected": plain.statistic,
        "p_uncorrected": plain.p,
        "kruskal_wallis": stats.kruskal_wallis(data, "bw", "grp").statistic,
    }


def ttest(data):
    found = {}
    for variance in ("pooled", "satterthwaite"):
        test = stats.t_test(data, "gain", "grp", variance=variance)
        values = {"diff": test.difference.estimate, "t": test.statistic, **vars(test), **vars(test.difference)}
        found |= {f"{variance}.{name}": value for name, value in values.items()}
    return found


def genmod(data, scale):
    fit = stats.poisson(with_offset(data), CHD, offset="log_py", scale=scale)
    return regression(fit) | {"deviance": fit.deviance, "pearson_chisq": fit.pearson_chi_square, "scale": fit.scale}


def with_offset(data):
    return data.assign(log_py=np.log(data.py), id=range(len(data)))


def wheeze(data, working):
    fit = stats.gee(data, "y ~ ms * age", "id", "binomial", working, visit="age")
    return regression(fit, {"ms:age": "msxage"}) | {"correlation": fit.correlation}


CHD = "cases ~ smoking + personality + bp"
CASES = {
    "mixed_kr_un": partial(mixed_by_arm, covariance="un"),
    "mixed_kr_ar1": partial(mixed_by_arm, covariance="ar1"),
    "mixed_krlinear_ar1": partial(mixed_by_arm, covariance="ar1", ddfm="kr-linear"),
    "mixed_vc_loglik": partial(mixed_by_arm, covariance="vc"),
    "mixed_satt_un_by_visit": mixed_by_visit,
    "mixed_satt_un_baseline": mixed_baseline,
    "mixed_random_slope": random_slope,
    "phreg_exact_one": partial(phreg, formula="sex", ties="exact"),
    "phreg_exact_continuous": partial(phreg, formula="age", ties="exact"),
    "phreg_exact_multi": partial(phreg, formula="age + sex + C(region) + C(service, ref=0)", ties="exact"),
    "phreg_breslow": partial(phreg, formula="C(afb)", time="lenfol", event="fstat"),
    "phreg_breslow_stratified": phreg_stratified,
    "phreg_efron": phreg_efron,
    "lifetest_whas": partial(lifetest, time="lenfoly", event="fstat", group="afb", landmarks=[1, 3, 5]),
    "lifetest_subscription": partial(lifetest, time="time", event="event", group="sex"),
    "lifetest_small": partial(lifetest, time="time", event="death", group="im", split=False),
    "lifetest_edge_last_censored": partial(lifetest, time="time", event="event_a", landmarks=[80, 100, 120]),
    "lifetest_edge_last_event": partial(lifetest, time="time", event="event_b", landmarks=[80, 100, 120]),
    "lifetest_stratified_logrank": lambda data: chi("logrank", stats.logrank(data, "time", "event", "group", "pair")),
    "lifetest_cif_gray": incidence,
    "phreg_finegray": lambda data: regression(
        stats.fine_gray(data, "time", "status", "C(trt, ref='Control')"), {"trt[Treatment]": "trt"}
    ),
    "freq_clopper_pearson": binomial,
    "freq_2x2": two_way,
    "freq_fisher_rxc": two_way,
    "freq_cmh_2x2": cmh_2x2,
    "freq_cmh_3x2": lambda data: chi("cmh", stats.cmh(data, "TRTP", "SEX", "AGEGR1", weight="count")),
    "npar1way_wilcoxon": rank_sum,
    "ttest": ttest,
    "univariate_percentiles": lambda data: {f"p{p}": stats.percentile(data.aval, p / 100) for p in (25, 40)},
    "round": lambda data: {row.name: stats.sas_round(row.x, row.unit) for row in data.itertuples()},
    "logistic_type3": lambda data: regression(
        stats.logistic(data, "buy ~ sex + age + C(revenue) + C(educ) + marital + fixation + emotion")
    ),
    "logistic_odds_ratio": lambda data: regression(stats.logistic(data, "gain ~ trt2 + age + sex2 + ecog + meal_cal")),
    "genmod_poisson": partial(genmod, scale="fixed"),
    "genmod_poisson_pscale": partial(genmod, scale="pearson"),
    "genmod_gee_poisson": lambda data: regression(
        stats.gee(with_offset(data), CHD, "id", "poisson", "independence", offset="log_py")
    ),
    "genmod_gee_exch": partial(wheeze, working="exchangeable"),
    "genmod_gee_ar1": partial(wheeze, working="ar1"),
}


def tolerance(case, key, printed):
    """Half a unit of the last digit. SAS stops its mixed models short of the optimum, so they get more room."""
    unit, name = 10.0 ** Decimal(printed).as_tuple().exponent, key.rsplit(".", 1)[-1]
    if "_un" in case and case.startswith("mixed"):
        if name.endswith("df"):
            return 1 if unit == 1 else 0.05
        if key.startswith("cov.") or name in ("t", "F"):
            return 0.02
        return max(unit / 2, 0.001)
    if case.endswith("_ar1") and case.startswith("mixed"):
        return max(unit, 0.001 if name == "df" else 1e-5) if key.startswith("diff.") else unit
    return unit / 2


def agrees(case, key, printed, value):
    if printed in (".", "NE"):
        return math.isnan(value)
    if printed.startswith("<"):
        return value < float(printed[1:])
    return abs(value - float(printed)) <= tolerance(case, key, printed) * (1 + 1e-9)


@pytest.fixture(scope="module")
def published():
    return {case["id"]: case for case in json.loads(reference("sas", "cases.json").read_text())}


def test_no_case_is_left_out(published):
    assert set(published) == set(CASES)


@pytest.mark.parametrize("name", CASES)
def test_sas_prints_our_number(published, name):
    case = published[name]
    ours = CASES[name](pd.read_csv(reference("sas", "data", case["data"])))
    expected = case["expected"].items()
    assert {key: (printed, ours[key]) for key, printed in expected if not agrees(name, key, printed, ours[key])} == {}
