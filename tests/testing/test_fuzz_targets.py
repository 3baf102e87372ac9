"""The atheris targets run outside CI; this keeps them in step with the formats."""

import pytest

from fuzz import framers, per, readers, text_readers
from gnsscodec import formats, read, rtcm3
from tests.support import ROOT

DATA = ROOT / "examples" / "data"


def test_every_format_has_a_target():
    assert set(formats.all_formats()) == set(framers.SEALS) | set(text_readers.NAMES[1:])
    assert {cls.type_name for cls in per.TYPES} >= {"rrlp.pdu", "edas.receiver_measurements"}


def test_a_mutated_frame_is_sealed_again():
    frame = bytearray(rtcm3.encode(next(read(DATA / "station.rtcm3"))))
    frame[5] ^= 1
    framers.SEALS["rtcm3"](frame)
    assert rtcm3.encode(rtcm3.decode(bytes(frame))) == frame


def test_a_target_notices_a_writer_that_loses_bytes(monkeypatch):
    data = (DATA / "station.rtcm3").read_bytes()[:300]
    for mode in range(8):
        framers.check(bytes([0, mode]) + data)
    records = readers._records
    monkeypatch.setattr(readers, "_records", lambda *arguments: records(*arguments)[1:])
    with pytest.raises(AssertionError, match="writing changes the bytes"):
        framers.check(bytes([0, 4]) + data)
