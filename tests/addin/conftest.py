import pytest

from support import excel


@pytest.fixture(scope="module")
def udfs():
    with excel.udfs() as modules:
        yield modules


@pytest.fixture
def call(udfs):
    return excel.caller(udfs)
