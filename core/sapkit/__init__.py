"""Executes a clinical trial's statistical analysis plan.

`run` analyses an installed trial. A plugin marks its hooks with `hookimpl`, builds its declarations from `sapkit.plan`,
`sapkit.data`, `sapkit.derive` and `sapkit.outputs`, and is tested with `sapkit.testing`. `sapkit.stats` stands alone.
"""

from sapkit.hookspecs import hookimpl
from sapkit.run.entry import run  # the function takes the subpackage's place as an attribute
from sapkit.version import __version__

__all__ = ["__version__", "hookimpl", "run"]
