"""What all tests share: a loaded Sage, and random choices that repeat from run to run."""

import importlib

import pytest

# Sage's modules can be imported one by one only after the package has loaded a distribution of Sage.
importlib.import_module("sage_dfinite")


@pytest.fixture(autouse=True)
def seeded_random_state():
    """Make each test's random choices independent of the tests that ran before it."""
    from sage.misc.randstate import set_random_seed

    set_random_seed(0)
