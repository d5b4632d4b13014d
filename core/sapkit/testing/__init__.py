"""Checks that any plugin should pass. Each takes an installed trial's id, and raises AssertionError with the cause.

@pytest.mark.parametrize("check", sapkit.testing.CHECKS)
def test_the_plugin(check):
    check("mytrial")  # or, with no simulator: check("mytrial", data="export")
"""

from sapkit.testing.checks import check_declarations, check_outputs, check_row_order, check_simulated_data, check_slips

__all__ = ["CHECKS", "check_declarations", "check_outputs", "check_row_order", "check_simulated_data", "check_slips"]

# All the checks, for pytest.mark.parametrize.
CHECKS = (check_declarations, check_simulated_data, check_outputs, check_row_order, check_slips)
