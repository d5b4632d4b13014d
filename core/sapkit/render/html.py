"""The report as one HTML file that needs no network."""

from __future__ import annotations

from base64 import b64encode
from collections import Counter

from sapkit.render.layout import SYNTHETIC_WARNING, Report, chart_reasons, lay_out


def to_html(report: Report) -> bytes:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("sapkit.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("report.html").render(
        report=report,
        warning=SYNTHETIC_WARNING if report.synthetic else "",
        lay_out=lay_out,
        chart_reasons=chart_reasons,
        images={name: b64encode(svg).decode() for name, svg in report.figures.items()},
        queries=Counter((query.file, query.column, query.message) for query in report.queries),
    )
    return page.encode()
