import pytest
from support import QUICK, simulated

import hierstack


@pytest.fixture(scope="session")
def fit():
    return hierstack.fit(simulated(), "y", "cells(region) + relu(x)", **QUICK)


@pytest.fixture
def new():
    return simulated(20, seed=2).drop(columns="y")
