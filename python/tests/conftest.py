import warnings
from pathlib import Path

import pytest

import ecir

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def fitted():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ecir.EcirWarning)
        return ecir.fit(EXAMPLES / "treasury.csv", volatilities=EXAMPLES / "volatilities.csv", plot=True)


@pytest.fixture
def flat():
    return {"r0": 0.03, "kappa": 0.3, "theta": 0.04, "sigma": 0.1}


@pytest.fixture
def examples():
    return EXAMPLES
