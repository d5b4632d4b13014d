"""Fills the templates. Every value is escaped unless a template says otherwise."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import jinja2


@cache
def _environment() -> jinja2.Environment:
    import jinja2

    return jinja2.Environment(
        loader=jinja2.PackageLoader("sapkit.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def fill(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values).strip()


def stream(template: str, **values: Any) -> Iterator[str]:
    return _environment().get_template(template).generate(**values)
