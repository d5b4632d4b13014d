"""The method of each descriptive statistic, in words. A block that fits a model states its own."""

_PERCENTILES = "Medians and quartiles follow SAS's percentile definition 5."
_SPREAD = "Standard deviations have n − 1 degrees of freedom."
_COUNT = "Counts are of subjects, each at most once."
DESCRIPTIVE = {
    **dict.fromkeys(("n", "percent", "cumulative_n"), _COUNT),
    **dict.fromkeys(("median", "q1", "q3"), _PERCENTILES),
    **dict.fromkeys(("sd", "se"), _SPREAD),
    "mean": "Means are arithmetic, over those with a value.",
    "lines": "Records are listed as the analysis uses them, with numbers rounded to two decimals (four below 0.1).",
}
