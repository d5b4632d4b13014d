"""One-sided tests and non-inferiority margins, as blocks declare and describe them."""

from __future__ import annotations

from sapkit.errors import PlanError, margin_fault


def tested_side(owner: str, sides: int, margin: float | None, better: str | None, *, of_ratio: bool) -> str | None:
    """`better` for a test that is one-sided, as any with a margin is; and else None."""
    if sides not in (1, 2):
        raise PlanError(f"{owner}: sides must be 1 or 2; got {sides!r}.")
    if fault := margin_fault(margin, better or ("" if sides == 1 else None), of_ratio=of_ratio):
        raise PlanError(f"{owner}: {fault}")
    return better if sides == 1 or margin is not None else None


def p_label(side: str | None, margin: float | None) -> str:
    return "P-value" if side is None else "One-sided p-value" + " for non-inferiority" * (margin is not None)


def hypothesis(what: str, side: str | None, margin: float | None, *, of_ratio: bool, unit: str = "") -> str:
    """`margin` is in the `unit` that is printed."""
    if side is None:
        return "The p-value is two-sided."
    null = float(of_ratio) if margin is None else margin if of_ratio or side == "lower" else -margin
    told = f"{null:g}{f' {unit}' * bool(unit and null)}".replace("-", "−")
    return (
        f"The p-value is one-sided, against the null hypothesis that the {what} is {told} or "
        f"{'more' if side == 'lower' else 'less'}."
    )
