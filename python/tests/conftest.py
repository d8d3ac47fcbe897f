import pytest
import qasolve


@pytest.fixture(autouse=True)
def default_options():
    yield
    qasolve.reset_params()
