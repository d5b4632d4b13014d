"""Executes a clinical trial's statistical analysis plan.

`run` analyses an installed trial. A plugin marks its hooks with `hookimpl`, builds its declarations from `sapkit.plan`,
`sapkit.data`, `sapkit.derive` and `sapkit.outputs`, and is tested with `sapkit.testing`. `sapkit.stats` stands alone.
"""

from sapkit.engine.entry import run
from sapkit.hookspecs import hookimpl
from sapkit.renaming import keep_importable
from sapkit.version import __version__

__all__ = ["__version__", "hookimpl", "keep_importable", "run"]
