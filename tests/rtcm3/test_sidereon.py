"""The types that pyrtcm lacks or misreads: sidereon must take our frames whole and unchanged."""

import random

import pytest

from gnsscodec import rtcm3
from gnsscodec.rtcm3.message import layout_of
from tests.rtcm3.support import DECLARED, random_message
from tests.rtcm3.test_pyrtcm import KNOWN

sidereon = pytest.importorskip("sidereon")

OTHERS = [
    cls
    for cls in DECLARED
    if cls not in KNOWN and cls.number != 63 and layout_of(cls) not in ("count4", "iod24")
]


@pytest.mark.parametrize("cls", OTHERS, ids=lambda cls: cls.type_name)
def test_sidereon_finds_the_same_end_of_the_message(cls):
    generator = random.Random(cls.type_name)
    for _ in range(5):
        frame = rtcm3.encode(random_message(cls, generator))
        (theirs,) = sidereon.decode_rtcm(frame)
        assert theirs.kind != "unsupported"
        assert theirs.to_frame() == frame
