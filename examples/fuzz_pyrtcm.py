"""A Hypothesis test of someone else's decoder: ``pytest examples/fuzz_pyrtcm.py``."""

from hypothesis import given
from pyrtcm import RTCMReader

from gnsscodec import rtcm3, testing


@given(testing.messages("rtcm3.1004", satellite_count=1))
def test_pyrtcm_reads_the_pseudorange(message):
    theirs = RTCMReader.parse(rtcm3.encode(message))
    assert abs(theirs.DF011_01 - message.satellites[0].l1_pseudorange_remainder) < 0.001
