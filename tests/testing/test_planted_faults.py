"""A sample of what ``python -m tests.testing.planted_faults`` does for every type."""

import pytest

from gnsscodec.testing.conformance import suite
from tests.testing.planted_decoders import faults_in
from tests.testing.planted_faults import Trial


@pytest.mark.parametrize("name", ["rtcm3.1002", "rtcm3.1071", "gps.lnav.1", "sbas.l1.18"])
def test_planted_faults_are_caught_and_named(name):
    trial = Trial(*suite.matching(suite.generated(0), [name]))
    faults = faults_in(trial.cls)[:: 1 if name == "rtcm3.1002" else 9]
    assert faults
    assert [str(fault) for fault in faults if trial.outcome(fault) != "named"] == []
