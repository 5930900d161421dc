import pytest

from tests.solvers.engine.columns.cases import tiny_case


@pytest.fixture(params=range(8))
def case(request):
    return tiny_case(request.param)
