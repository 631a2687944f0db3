import pytest

from minsum.toolkit.arguments import naming_flags


@pytest.fixture
def flags():
    """Messages name the command's flags, which are shorter to match than keywords."""
    with naming_flags():
        yield
