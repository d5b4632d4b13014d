import pytest


@pytest.fixture
def enrol(derive):
    """The derived run of one participant. It raises InputError if the run is refused."""

    def run_of(patient, toml="", **more):
        run = derive(toml, **patient | more)
        run.stop_if_refused()
        return run

    return run_of
