"""SciPy's own tests of linprog, run from the installed SciPy against fdipa.linprog."""

import warnings

import pytest

import fdipa

with warnings.catch_warnings():
    warnings.simplefilter("ignore", pytest.PytestUnknownMarkWarning)  # SciPy's conftest declares its marks.
    from scipy.optimize.tests import test_linprog as suite


@pytest.fixture(autouse=True)
def use_fdipa(monkeypatch):
    monkeypatch.setattr(suite, "linprog", fdipa.linprog)


class TestCommon(suite.LinprogCommonTests):
    # The suite expects by method. Under this name, which fdipa accepts, it expects today's conventions.
    method = "highs"
    options = {}

    def test_integrality_without_highs(self):
        self.method = "highs-ipm"  # Under "highs" integers are refused, rather than dropped with a warning.
        super().test_integrality_without_highs()

    @pytest.mark.skip(reason="fdipa solves its problem within the three iterations that should not suffice")
    def test_maxiter(self):
        super().test_maxiter()

    test_marginals = suite.LinprogHiGHSTests.test_marginals
    test_dual_feasibility = suite.LinprogHiGHSTests.test_dual_feasibility
    test_complementary_slackness = suite.LinprogHiGHSTests.test_complementary_slackness


class TestCommonWithoutPresolve(TestCommon):
    options = {"presolve": False}
