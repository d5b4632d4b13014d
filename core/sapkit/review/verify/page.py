"""verification.html: one page to file with the report."""

from __future__ import annotations

from datetime import UTC, datetime
from importlib.metadata import version

from sapkit.draw.glyphs import printable
from sapkit.render.templating import fill
from sapkit.review.verify.findings import SCOPE, Findings
from sapkit.store import manifest
from sapkit.version import __version__

_MOST = 7  # lines of a list, so that it stays one page


def summary_page(found: Findings) -> bytes:
    written = found.run.manifest
    libraries = ", ".join(f"{name} {version(name)}" for name in ("lifelines", "statsmodels", "scipy", "pandas"))
    facts = {
        "Run": f"{written.get('created', '')}, by sapkit {written.get('versions', {}).get('sapkit', '')}",
        "SHA-256 of manifest.json": manifest.sha256_of(found.run.folder / manifest.FILE),
        "Verified": f"{datetime.now(UTC).isoformat(timespec='seconds')}, by sapkit {__version__}",
        "Second engines": libraries,
    }
    lists = {
        "Files that are not as the run wrote them": [f"{name} {fate}" for name, fate in found.faults.items()],
        "Results that differ": found.differences,
        "Why results were not checked": [f"{count:,}: {reason}" for reason, count in found.reasons],
    }
    shown = {
        title: [*lines[:_MOST], *[f"and {len(lines) - _MOST} more"] * (len(lines) > _MOST)]
        for title, lines in lists.items()
        if lines
    }
    page = fill("verification.html", found=found, trial=written["trial"], facts=facts, lists=shown, scope=SCOPE)
    return f"{printable(page)}\n".encode()
