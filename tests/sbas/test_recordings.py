"""Real broadcasts, against the values of gLAB, sidereon, cssrlib and RTKLIB."""

import collections
import json

import pytest

from gnsscodec import sbas
from gnsscodec.records import Special
from gnsscodec.sbas import dfmc, l1
from tests.sbas.samples import damage, frames, recorded
from tests.support import json_lines, shared_file, shared_files

CARRIERS = shared_files("sbas/*.ems", "sbas/*.sbs", "sbas/*.txt")
_E = ("e11", "e22", "e33", "e44", "e12", "e13", "e14", "e23", "e24", "e34")
#: The peers' names for our fields, where they differ by more than underscores.
_NAMES = {
    "mask_no": "mask_number", "tlat": "system_latency", "t0": "time_of_day", "te": "time_of_day",
    "ta": "time_of_day", "ura": "ura_index",
    "t0t": "reference_time_of_week", "wnt": "reference_week", "dt_ls": "leap_seconds",
    "wn_lsf": "next_leap_week", "dn": "next_leap_day", "dt_lsf": "next_leap_seconds",
    "utc_id": "utc_standard", "tow": "gps_time_of_week", "week": "gps_week",
    "glonass": "has_glonass_offset", "n_bands": "band_count", "n_messages": "message_count",
    "message_no": "message_number", "n_regions": "region_count", "scale_exp": "scale_exponent",
    "dudrei_inside": "delta_udre_inside", "dudrei_outside": "delta_udre_outside",
    "dbdot": "db_rate", "ivalid32": "validity_32", "ivalid3940": "validity_39_40",
    "time_ref": "time_reference", "idot": "inclination_rate", "omega": "argument_of_perigee",
    "omega0": "right_ascension", "m0": "mean_anomaly", "a": "semi_major_axis", "i": "inclination",
    "ecc": "eccentricity", "broadcast": "is_sender", "wnro": "week_rollovers",
    "embedded": "content",
}  # fmt: skip
_GATHERED = {
    "pos": lambda m: [m.x, m.y, m.z],
    "vel": lambda m: [m.vx, m.vy, m.vz],
    "acc": lambda m: [m.ax, m.ay, m.az],
    "e": lambda m: [getattr(m, name) for name in _E],
    "prc": lambda m: [each.prc for each in m.corrections],
    "udrei": lambda m: m.udrei if m.number == 6 else [each.udrei for each in m.corrections],
    "delay": lambda m: [63.875 if x.delay is Special.DO_NOT_USE else x.delay for x in m.delays],
    "givei": lambda m: [each.givei for each in m.delays],
    "almanacs": lambda m: [each for each in m.almanacs if each.prn is not None],
    "covariances": lambda m: [(each, m) for each in m.covariances if each.mask_number],
    "regions": lambda m: [list(x.raw().values()) for x in m.regions[: m.region_count]],
    "long_term": lambda m: [
        (each, half.body, half)
        for half in (m.halves if m.number == 25 else [m.half])
        for each in half.body.corrections
    ],
    "obad": lambda m: [[x.i_corr, x.c_corr, x.r_corr] for x in m.systems[:5]],
    "sigma_dfre": lambda m: [m.variance(dfrei) ** 0.5 for dfrei in range(15)],
    "drcorr_raw": lambda m: m.r_corr_factor * 15,
    "omega_dot_raw": lambda m: m.right_ascension_rate * 1e9,
    "agf0": lambda m: m.clock_bias if m.number == 9 else m.clock_range_bias,
    "agf1": lambda m: m.clock_drift if m.number == 9 else m.clock_range_drift,
    "vc": lambda half: half.velocity_code,
}


def our_value(holders, key):
    for holder in holders:
        plain = {name.replace("_", ""): name for name in dir(holder) if name[0] != "_"}
        try:
            if key in _GATHERED:
                return _GATHERED[key](holder)
            return getattr(holder, _NAMES.get(key) or plain[key.replace("_", "")])
        except (AttributeError, KeyError):
            continue
    raise AssertionError(f"nothing stands for {key}")


def compare(ours, theirs, path):
    if isinstance(theirs, dict):
        holders = ours if isinstance(ours, tuple) else (ours,)
        for key, value in theirs.items():
            compare(our_value(holders, key), value, f"{path}.{key}")
    elif isinstance(theirs, list):
        for index, (one, other) in enumerate(zip(ours, theirs, strict=True)):
            compare(one, other, f"{path}[{index}]")
    else:
        assert abs(ours - theirs) <= 1e-12 * abs(theirs), f"{path}: {ours} != {theirs}"


@pytest.mark.parametrize("path", shared_files("sbas/*[0-9].expected.jsonl"))
def test_values_equal_the_peers(path):
    stem = path.name.removesuffix(".expected.jsonl")
    (source,) = (p for p in path.parent.glob(f"{stem}.*") if p.suffix in (".ems", ".sbs", ".txt"))
    found = frames(recorded(source))
    for expected in json_lines(path.read_text()):
        message, place = found[expected["line"] - 1].message, f"line {expected['line']}"
        assert message.type_name == f"sbas.{expected['kind']}.{expected['type']}", place
        if expected["fields"]:
            embedded = message.embedded_message() if message.number == 0 else None
            compare((embedded, message) if embedded else message, expected["fields"], place)
        if "layout" in expected:
            assert message.layout == expected["layout"]


@pytest.mark.parametrize("path", CARRIERS)
def test_counts_equal_the_peers(path):
    expected = json.loads(shared_file("sbas/counts.expected.json").read_text())[path.name]
    records = recorded(path)
    found = frames(records)
    counts = collections.defaultdict(collections.Counter)
    for frame in found:
        if not isinstance(frame.message, sbas.BadFrame):
            counts[f"{frame.prn or 131} {frame.message.standard}"][str(frame.message.number)] += 1
    assert counts == expected["good_by_prn_kind_type"]
    assert len(found) == expected["records"]
    assert [str(found[0].gps_time), str(found[-1].gps_time)] == [
        expected["first"],
        expected["last"],
    ]
    bad = [each.line for each in damage(records) if "CRC" in each.reason]
    assert bad == (expected["bad_crc_lines"] or [])


@pytest.mark.parametrize("path", CARRIERS)
def test_every_frame_encodes_bit_for_bit(path):
    for frame, line in zip(frames(recorded(path)), path.read_text().splitlines(), strict=True):
        theirs = bytes.fromhex(line.split()[-1])
        ours = sbas.encode(frame.message)
        if path.suffix == ".sbs":
            assert int.from_bytes(ours) >> 30 == int.from_bytes(theirs) >> 6
        else:
            assert ours == theirs


@pytest.mark.parametrize("path", CARRIERS)
def test_a_lone_real_frame_is_told_l1_or_dfmc_by_its_content(path):
    doubtful = {sbas.encode(f.message): f.message for f in frames(recorded(path)) if is_doubtful(f)}
    for frame, message in doubtful.items():
        assert sbas.decode(frame).type_name == message.type_name


def is_doubtful(frame):
    message = frame.message
    return message.preamble in (9, 0x9A) and not isinstance(message, sbas.BadFrame)


def test_layout_c_names_satellites_of_the_mask_at_the_right_time():
    path = shared_file("sbas/dfmc-simulated-layoutc-prn131-20191231.ems")
    found = frames(recorded(path, dfmc_layout="C"))
    mask = next(f.message.mask for f in found if isinstance(f.message, dfmc.SatelliteMask))
    corrections = [f for f in found if isinstance(f.message, dfmc.ClockEphemeris)]
    assert len(corrections) > 100
    for frame in corrections:
        midnight = frame.gps_time.replace(hour=0, minute=0, second=0)
        assert frame.message.layout == "C"
        assert frame.message.slot in mask
        assert abs((frame.gps_time - midnight).seconds - frame.message.time_of_day) <= 8


def test_grid_equals_rtklibs():
    expected = json.loads(shared_file("sbas/igp-bands.expected.json").read_text())
    assert {
        str(band): list(map(list, each)) for band, each in enumerate(sbas.IGP_BANDS)
    } == expected


def test_health_bits_of_egnos_say_that_ranging_is_off():
    found = frames(recorded(shared_file("sbas/egnos-prn124-20110329-1500.ems")))
    almanacs = [
        x for f in found if isinstance(f.message, l1.GeoAlmanacs) for x in f.message.almanacs
    ]
    assert {
        (each.prn, each.provider, each.ranging_off, each.corrections_off, each.integrity_off)
        for each in almanacs
        if each.prn
    } == {(120, sbas.Provider.EGNOS, True, False, False)}


def test_frames_of_a_ublox_log():
    found = frames(recorded(shared_file("has/x20p-20250828.ubx")))
    assert collections.Counter(frame.prn for frame in found) == {131: 104, 133: 100, 135: 103}
    assert all(isinstance(frame.message, sbas.L1Message) for frame in found)
    for frame in found:
        # WAAS starts preamble 53 on multiples of three seconds, and a frame lasts one.
        assert frame.message.preamble == sbas.PREAMBLES["l1"][(frame.gps_time.second - 1) % 3]
