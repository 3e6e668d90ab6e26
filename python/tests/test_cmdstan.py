"""The engine runs CmdStan for Python as it does for the command line."""

import numpy as np
from support import simulated

import hierstack


def test_cmdstan_agrees_with_the_embedded_sampler(new):
    fits = [hierstack.fit(simulated(), "y", "cells(region)", engine=e) for e in ("cmdstan", "jvm")]
    assert fits[0].summary["engine"] == "cmdstan"
    np.testing.assert_allclose(fits[0].weights(new), fits[1].weights(new), atol=0.02)
