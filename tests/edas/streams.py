"""Units and messages for the tests, made without the code under test where that matters."""

import itertools
import zlib
from datetime import datetime

from gnsscodec import edas, rtcm3, sbas
from gnsscodec.bits import BitString
from gnsscodec.records import Damage
from tests.support import feed_in_pieces, json_lines, shared_file

NO_DATA = bytes.fromhex("0000000000100000")
QUOTA_EXCEEDED = bytes.fromhex("0000000000c00000")
#: A Wednesday, and the time of week of its start.
DAY, DAY_START = datetime(2025, 2, 12), 3 * 86400


def unit(body_type, body, flags=0):
    return zlib.crc32(body).to_bytes(4, "little") + bytes([body_type, flags, 0, 0]) + body


def geo_frame(second):
    """A different valid frame for each of many seconds."""
    preamble = (0x53, 0x9A, 0xC6)[second % 3]
    message = sbas.Undecoded(
        undecoded=BitString(preamble << 218 | 62 << 212 | second * 3**120 % 2**212, 226),
        standard="l1",
    )
    return sbas.encode_bits(message)


def navigation_bits(seconds, station=21, gps=(), glonass=(), geo=()):
    """Message 4088. The lists hold pairs of a satellite's number and its bits as an integer."""
    return edas.NavigationBits(
        station_id=station,
        gps_time_of_week=seconds % 604800,
        gps=tuple(edas.GpsBits(prn=n, raw_data=BitString(x, 50)) for n, x in gps),
        glonass=tuple(edas.GlonassBits(slot=n, raw_data=BitString(x, 50)) for n, x in glonass),
        geo=tuple(edas.GeoBits(prn=n, raw_data=BitString(x, 250)) for n, x in geo),
    )


def measurements(time_tag, station=21, gps=(), glonass=(), geo=(), valid=True):
    """The same bits in Service Level 0."""
    status = edas.SignalStatus(
        channel_assignment=edas.Assignment.AUTO,
        tracking_state=edas.TrackingState.CODE_AND_PHASE_LOCKED,
        satellite_assignment=edas.Assignment.AUTO,
        correlator_spacing=edas.CorrelatorSpacing.NARROW,
    )
    l1 = {
        "l1_status": status,
        "valid": edas.Validity(pseudorange=True, l1=True, l2=False, raw_data=valid),
        "l1_accumulated_doppler": -1234.5,
        "l1_cnr": 45.5,
        "l1_code_carrier_coherence": 0.5,
    }
    l2 = {
        "l2_status": status,
        "l2_minus_l1_range": 0.0,
        "l2_accumulated_doppler": 0.0,
        "l2_cnr": 0.0,
        "l2_code_carrier_coherence": 0.0,
        "pseudorange": edas.PrimaryPseudorange(l1=20213931.125),
    }
    return edas.ReceiverMeasurements(
        origin_address=station,
        time_tag=time_tag,
        gps=tuple(
            edas.GpsMeasurements(prn=n, raw_data=BitString(x, 50), **l1, **l2) for n, x in gps
        ),
        glonass=tuple(
            edas.GlonassMeasurements(prn=n + 37, pseudorange=2e7, raw_data=BitString(x, 50), **l1)
            for n, x in glonass
        ),
        geo=tuple(
            edas.GeoMeasurements(prn=n, pseudorange=4e7, raw_data=BitString(x, 250), **l1)
            for n, x in geo
        ),
        quality=(),
        pps_offset_valid=False,
        pps_offset=0.0,
    )


def feedback(second, address=301, validity=0xF0, frames=None):
    """Message 4090 with the frames of this second and the three before."""
    first, *others = frames or [geo_frame(second - age) for age in range(4)]
    return edas.NlesFeedback(
        origin_address=address,
        gps_time_of_week=second,
        validity=validity,
        raw_data=first,
        clock_drift=0.0,
        cpf_address=401,
        previous=tuple(edas.Uplink(raw_data=bits, cpf_address=401) for bits in others),
    )


def every_kind():
    """A unit of each kind, as bytes. It starts and ends with one that has a body."""
    frames = [rtcm3.encode(navigation_bits(t, gps=[(3, t)])) for t in range(3)]
    starts_with_d3 = next(
        each
        for station in itertools.count()
        if (each := unit(3, rtcm3.encode(navigation_bits(9, station))))[0] == 0xD3
    )
    antennas = edas.PhaseCentrePart(part_count=1, part_number=1, antennas=())
    return [
        unit(3, b"".join(frames)),
        starts_with_d3,
        NO_DATA,
        edas.encode(measurements(952776000.25, gps=[(3, 1 << 20)])),
        unit(1, b"an ATC message", 0x40),
        unit(1, rtcm3.encode(edas.Atc(identifier=5, trailing=BitString(0xBEEF0, 20)))),
        QUOTA_EXCEEDED,
        edas.encode(feedback(100, frames=[geo_frame(100), *[BitString(0, 250)] * 3], validity=1)),
        unit(4, rtcm3.encode(antennas), 0x80),
    ]


def read(data, size=1 << 20, **options):
    return feed_in_pieces(edas.Framer(**options), data, size)


def records_of(messages, **options):
    return read(b"".join(map(edas.encode, messages)), **options)


def only(cls, records):
    return [record for record in records if isinstance(record, cls)]


def units_in(records):
    return [edas.encode(record) for record in only(edas.Unit, records)]


def reasons(records):
    return [record.reason for record in only(Damage, records)]


def shared_vectors(name):
    return json_lines(shared_file(f"edas/{name}.jsonl").read_text())
