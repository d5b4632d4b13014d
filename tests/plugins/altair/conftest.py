import pytest

from plugins.altair.patients import ORDINARY


@pytest.fixture
def patient(derive):
    """The run of the ordinary subject, with the given tables in place of hers. Nothing in it may be refused."""

    def run_of(**tables):
        run = derive(**ORDINARY | tables)
        assert not run.study.refusals
        return run

    return run_of
