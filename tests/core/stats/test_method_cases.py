"""The outside results in the reference pack of further methods, to half a unit of their last digit."""

import json
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from sapkit import stats
from support import reference

# Variants that we do not offer: continuity corrections, SAS's summary score, and the log(-log) test of two rates.
NOT_OFFERED = ("wald_cc.", "newcombe_cc.", "summary_score.", "loglog.chisq")


def named(prefix, found):
    parts = dict(found) if isinstance(found, pd.Series) else vars(found)
    squared = {"chisq": parts["statistic"] ** 2, "z": parts["statistic"]} if "statistic" in parts else {}
    return {f"{prefix}.{name}".lstrip("."): value for name, value in (parts | squared).items()}


def cells(tables):
    """The arm first."""
    return pd.DataFrame(
        [it.stratum, group, event, count]
        for it in tables.itertuples()
        for group, x, n in [("arm", it.events1, it.n1), ("control", it.events0, it.n0)]
        for event, count in [(1, x), (0, n - x)]
    ).set_axis(["stratum", "group", "event", "count"], axis=1)


def difference(tables, method, strata=(), **options):
    return stats.risk_difference(cells(tables), "event", "group", strata, method=method, weight="count", **options)


def ratio(tables, method, strata=()):
    return stats.relative_risk(cells(tables), "event", "group", strata, method=method, weight="count")


def riskdiff_cibic(data):
    found = named("", difference(data, "wald"))
    for method in ("wald", "newcombe", "agresti-caffo", "mn", "mee"):
        found |= named(method.replace("-", "_"), difference(data, method))
    return found


def riskdiff_zero_cells(data):
    found = {}
    for name, table in data.groupby("stratum"):
        for method in ("newcombe", "mn"):
            found |= named(f"{name}.{method}", difference(table, method))
    return found


def riskdiff_stratified_cibic(data):
    return (
        named("mh", difference(data, "wald", ["stratum"]))
        | named("newcombe", difference(data, "newcombe", ["stratum"]))
        | named("stratum1.mn", difference(data[:1], "mn"))
        | named("stratum2.mn", difference(data[1:], "mn"))
        | named("mh_rr", ratio(data, "wald", ["stratum"]))
    )


def riskdiff_stratified_mn(data):
    found = difference(data, "mn", ["stratum"], better="higher")
    return named("", found) | named("mn", found) | {"p_one_sided": found.p}


def relrisk_cibic(data):
    found = named("", ratio(data, "wald"))
    for method in ("wald", "score", "koopman"):
        found |= named(method, ratio(data, method))
    return found


def noninferiority_cibic(data):
    found = difference(data, "farrington-manning", alpha=0.1, margin=0.036, better="higher")
    return named("", found) | named("fm", found)


def rmst_lung(data):
    found = named("diff", stats.restricted_mean_difference(data, "time", "event", "arm", 350))
    for arm, own in data.groupby("arm"):
        found |= named(f"arm{arm}", stats.restricted_mean(own, "time", "event", 350))
    return found


def weighted_logrank_whas(data):
    kinds = {"gehan": "wilcoxon", "tarone": "tarone", "peto": "peto", "modified_peto": "modified-peto"}
    kinds |= {f"fh_{a}_{b}": (a, b) for a, b in [(1, 0), (0, 1), (1, 1), (0.5, 0.5), (0.5, 2)]}
    tests = {name: stats.logrank(data, "lenfol", "fstat", "afb", weights=it) for name, it in kinds.items()}
    return {f"{name}.{key}": it for name, t in tests.items() for key, it in {"chisq": t.statistic, "p": t.p}.items()}


def maxcombo_whas(data):
    found = {}
    for prefix, strata in {"": [], "stratified.": ["gender"]}.items():
        test = stats.max_combo(data, "lenfol", "fstat", "afb", strata)
        found |= {f"{prefix}fh_{it}.abs_z": abs(z) for it, z in zip(["0_0", "1_0", "0_1", "1_1"], test.z, strict=True)}
        found[f"{prefix}p"] = test.p
    return found


def landmark_whas(data):
    found = {}
    for year in (1, 3, 5):
        gap = stats.landmark_difference(data.assign(afb=-data.afb), "lenfoly", "fstat", "afb", year)
        found |= named(f"t{year}", gap) | {f"t{year}.difference": gap.estimate}
        for afb, own in data.groupby("afb"):
            rate = stats.kaplan_meier(own, "lenfoly", "fstat").at(year).iloc[0]
            found |= {f"t{year}.s{afb}": rate.estimate, f"t{year}.se{afb}": rate.se}
    return found


def spending(data, planned, alpha):
    return {
        f"{kind}.{name}.{look}": value
        for kind in ("obf", "pocock")
        for look, row in stats.boundaries(data.events, planned, alpha, sides=1, spending=kind, final=True).iterrows()
        for name, value in row.items()
    }


def conditional_power(data, z, design, alpha):
    first, *later, planned = data.events
    ratios = {"trend": None, "design": design, "null": 1}
    return {f"bound.{look}": it for look, it in stats.boundaries(data.events, planned, alpha, sides=1).z.items()} | {
        name: stats.conditional_power(z, [first], planned, alpha, sides=1, hazard_ratio=it, later=later)
        for name, it in ratios.items()
    }


def multiplicity(data):
    methods = ("holm", "hochberg", "fixed_sequence")
    return {f"{it}.{number}": p for it in methods for number, p in enumerate(stats.adjust_p(data.p, it), 1)}


def graphical_three_doses(data):
    adjusted = stats.adjust_p(data.p, "graphical", weights=data.weight, transitions=data.filter(like="to_"))
    return dict(zip("adjusted." + data.hypothesis, adjusted, strict=True))


def negbin_polyps(data):
    fit = stats.negative_binomial(data, "number ~ treat + age")
    found = named("dispersion", fit.dispersion) | {"dispersion.se": fit.dispersion_se}
    for name, term in {"intercept": "Intercept", "drug": "treat[drug]", "age": "age"}.items():
        found |= named(name, fit.coefficients.loc[term])
    for arm, row in fit.lsmeans("treat").iterrows():
        found |= named(f"lsmean.{arm}", row)
    return found


def andersen_gill_bladder(data):
    found, data = {}, data.assign(row=data.index)
    for prefix, cluster, strata in [("", "id", []), ("by_row.", "row", []), ("stratified.", "id", ["enum"])]:
        fit = stats.cox(data, "stop", "event", "rx + size + number", strata, start="start", cluster=cluster)
        for term, row in fit.coefficients.iterrows():
            found |= named(prefix + term, row) | named(f"{prefix}{term}.hr", fit.ratios.loc[term])
    return found


def ancova_drug(data):
    fit = stats.linear(data, "post ~ drug + pre")
    found = named("pre", fit.coefficients.loc["pre"]) | {"root_mse": fit.root_mse, "drug.p": fit.type3.p["drug"]}
    for drug, row in fit.lsmeans("drug").iterrows():
        found |= named(f"lsmean.{drug}", row)
    for first, second in ("AF", "DF", "AD"):
        found |= named(f"diff.{first}-{second}", fit.difference({"drug": first}, {"drug": second}))
    return found | {f"{term}.f": it for term, it in fit.type3.statistic.items()}


def rubin_fitness(data):
    found = {}
    for term, own in data.groupby("term"):
        for prefix, df in {term: np.inf, f"{term}.edf": 30}.items():
            found |= named(prefix, stats.pool(own.estimate, own.se, df=df))
    return found


PLAIN = [riskdiff_cibic, riskdiff_zero_cells, riskdiff_stratified_cibic, riskdiff_stratified_mn, relrisk_cibic]
PLAIN += [noninferiority_cibic, rmst_lung, weighted_logrank_whas, maxcombo_whas, landmark_whas, graphical_three_doses]
PLAIN += [negbin_polyps, andersen_gill_bladder, ancova_drug, rubin_fitness]
CASES = {it.__name__: it for it in PLAIN} | {
    "spending_east": lambda data: spending(data, 235, 0.0125),
    "spending_overrun": lambda data: spending(data, 360, 0.025),
    "conditional_power_two": lambda data: conditional_power(data, 1.9, 0.6, 0.0125),
    "conditional_power_three": lambda data: conditional_power(data, 1.1, 0.75, 0.025),
    "multiplicity_multtest": multiplicity,
    "multiplicity_six": multiplicity,
}


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    listed = json.loads(reference("methods", "cases.json").read_text("utf-8"))
    cases = {it["id"]: it for it in (listed["cases"] if isinstance(listed, dict) else listed)}
    assert cases.keys() == CASES.keys()
    found = CASES[name](pd.read_csv(reference("methods", "data", cases[name]["data"])))
    wrong = {}
    for key, text in cases[name]["expected"].items():
        if any(part in key for part in NOT_OFFERED):
            continue
        expected = Decimal(text.lstrip("<"))
        half_unit = 0.5 * 10.0 ** expected.as_tuple().exponent
        if not (found[key] < expected if text.startswith("<") else abs(found[key] - float(expected)) <= half_unit):
            wrong[key] = (found[key], text)
    assert wrong == {}
