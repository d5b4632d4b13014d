"""verify.R and verify.sas, with their data. Users' text stays in the data, and never reaches a program."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from importlib.resources import files
from itertools import groupby

from sapkit.evaluate.values import number_text
from sapkit.render.csv_text import to_csv
from sapkit.review.verify.refits import REGRESSIONS, ROW_COLUMNS, Refit, refits_of
from sapkit.review.verify.verdicts import Verdict
from sapkit.store.result_files import KEY_COLUMNS


def program_files(verdicts: Sequence[Verdict], marks: Sequence[str]) -> dict[str, bytes]:
    refits, wanted = refits_of(verdicts)
    widest = max([1, *(int(it.arguments["columns"]) for it in refits if it.method in REGRESSIONS)])
    columns = [*ROW_COLUMNS, *(f"c{number}" for number in range(1, widest + 1))]
    flags = [name for name, word in {"SYNTHETIC": "SYNTHETIC", "DUMMYARM": "BLIND"}.items() if word in " ".join(marks)]
    rows = (
        [str(it.number), *map(number_text, row), *"Y" * len(flags)]
        for it in refits
        for row in it.rows.reindex(columns=columns).to_numpy().tolist()
    )
    keys = ([str(it.quantity), it.part, it.form, number_text(it.scale), *it.key] for it in wanted)
    longest = max([1, *(len(text.encode()) + 1 for it in wanted for text in it.key)])
    return {
        "verify_rows.csv": to_csv(["model", *columns, *flags], rows),
        "verify_keys.csv": to_csv(["quantity", "part", "form", "scale", *KEY_COLUMNS], keys),
        "verify.R": _program("verify.R", "# {}", marks, refits, _in_r, [], ["finish()"]),
        "verify.sas": _program(
            "verify.sas", "/* {} */", marks, refits, _in_sas, [f"%read({widest}, {longest})"], ["%finish"]
        ),
    }


def _program(
    name: str,
    comment: str,
    marks: Sequence[str],
    refits: Sequence[Refit],
    calls: Callable[[Refit], Iterator[str]],
    first: Sequence[str],
    last: Sequence[str],
) -> bytes:
    def remark(text: str) -> str:
        return comment.format(re.sub(r"[^\w .,:-]", "", text, flags=re.ASCII))

    lines = [*map(remark, marks), files(__package__).joinpath("templates", name).read_text("utf-8"), *first]
    for output, own in groupby(refits, lambda it: it.output):
        lines += ["", remark(output), *(line for it in own for line in calls(it))]
    return "\n".join([*lines, "", *last, ""]).encode()


def _in_r(it: Refit) -> Iterator[str]:
    arguments = "".join(f", {name} = {value!r}".replace("'", '"') for name, value in it.arguments.items())
    yield f"fit(fit_{it.method}, {it.number}{arguments})"
    for asked in it.quantities.values():
        rows = [f"c({', '.join(map(number_text, row))})" for row in asked.weights]
        yield f"ask_{asked.kind}({', '.join(filter(None, [str(asked.number), number_text(asked.day), *rows]))})"


def _in_sas(it: Refit) -> Iterator[str]:
    yield f"%fit_{it.method}({it.number}{''.join(f', {name}={value}' for name, value in it.arguments.items())})"
    for asked in it.quantities.values():
        rows = [
            " ".join(f"c{number} {number_text(weight)}" for number, weight in enumerate(row, 1) if weight)
            for row in asked.weights
        ]
        weights = f"%str({', '.join(rows)})" if len(rows) > 1 else "".join(rows)
        yield f"%ask_{asked.kind}({', '.join(filter(None, [str(asked.number), number_text(asked.day), weights]))})"
