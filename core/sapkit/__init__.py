"""Executes a clinical trial's statistical analysis plan.

A plugin marks its hooks with `hookimpl` and builds its declarations from `sapkit.plan`, `sapkit.data`,
`sapkit.derive` and `sapkit.outputs`. `sapkit.stats` can be used alone.
"""

from sapkit.hookspecs import hookimpl
from sapkit.version import __version__

__all__ = ["__version__", "hookimpl"]
