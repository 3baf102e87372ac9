"""Annex A against other people's codecs."""

import math
import random

import pytest

import gnsscodec
from gnsscodec import DecodeError, EncodeError, asn1, edas
from gnsscodec.asn1 import nodes
from gnsscodec.edas import annex_a
from gnsscodec.testing.asn1 import Maker
from tests.edas import streams
from tests.support import shared_file

CLASSES = {cls.ref: cls for cls in (edas.ReceiverMeasurements, edas.NavigationCorrection)}
ENUMERATIONS = {
    edas.Assignment: "forced auto",
    edas.TrackingState: "acquisition re-acquisition codeLockedLoop codeAndPhaseLockedLoops",
    edas.CorrelatorSpacing: "standard narrowCorrelator other spare",
    edas.SignalValidity: "valid unhealthy invalid spare",
    edas.CycleSlip: "nothingDetected detected repaired spare",
    edas.BiasCompensation: "activated inactivated unsuccessful spare",
}
CYCLES = (
    "geoMessageSelectedForUplink",
    "geoUplinkedPreviousCycleN-1",
    "geoUplinkedCycleN-2",
    "geoUplinkedCycleN-3",
)


def plain(value, bits, choice, ref=None):
    """One of our values by the schema's names. Peers differ in their BIT STRINGs and CHOICEs."""
    if isinstance(value, asn1.Sequence | asn1.Choice):
        members = {
            node.ref: plain(found, bits, choice, node.ref)
            for node in value.shape.root
            if (found := getattr(value, node.name)) is not None
        }
        return choice(members) if isinstance(value, asn1.Choice) else members
    if isinstance(value, tuple):
        return [plain(item, bits, choice) for item in value]
    if type(value) in ENUMERATIONS:
        return ENUMERATIONS[type(value)].split()[value]
    if ref in ("jammer", "multipath"):
        return "detected" if value else "nothingDetected"
    return bits(value) if isinstance(value, gnsscodec.BitString) else value


def nested(message, bits, choice):
    """With the SEQUENCEs that only group others."""
    flat = plain(message, bits, choice)
    header = {key: flat.pop(key) for key in ("originAddress", "messageTimeTag")}
    if isinstance(message, edas.ReceiverMeasurements):
        return {"productHeader": header, "receiverMeasurements": flat}
    valid, frames = flat.values()
    data = dict(zip(CYCLES, frames, strict=True))
    data["navigationCorrectionMessageValidity"] = {
        f"{cycle}-Status": flag for cycle, flag in zip(CYCLES, valid, strict=True)
    }
    return {"productHeader": header, "navigationCorrectionMessageData": data}


def as_unit(cls, data):
    header = (cls is edas.ReceiverMeasurements) << 15 | len(data)
    return streams.unit(2, header.to_bytes(2) + data)


def encodings(vector):
    return [bytes.fromhex(each["uper"]) for each in (vector, *vector.get("variants", ()))]


def canonical(value):
    if isinstance(value, tuple):
        return tuple(map(canonical, value))
    if not isinstance(value, asn1.Sequence | asn1.Choice):
        return value
    fields = {node.name: canonical(getattr(value, node.name)) for node in value.shape.root}
    return type(value)(**fields)


def test_every_message_vector_and_variant_both_ways():
    vectors = [v for v in streams.shared_vectors("asn1-vectors") if v["type"] in CLASSES]
    assert len(vectors) == 24
    for vector in vectors:
        cls = CLASSES[vector["type"]]
        for data in encodings(vector):
            unit = edas.decode(as_unit(cls, data))
            (message,) = unit.messages
            assert nested(message, lambda bits: bytes(bits).hex(), dict) == vector["value"]
            assert edas.encode(gnsscodec.from_json(gnsscodec.to_json(unit))) == as_unit(cls, data)
            if "decimal" not in vector["name"]:
                assert asn1.encode(canonical(message)).hex() == vector["uper"]


def test_every_real_vector_and_variant_both_ways():
    class Lone(asn1.Sequence):
        value: float = asn1.like(annex_a._DOPPLER)

    vectors = [v for v in streams.shared_vectors("asn1-vectors") if v["type"] not in CLASSES]
    assert len(vectors) == 14
    for vector in vectors:
        for data in encodings(vector):
            found = asn1.decode(Lone, data)
            assert (found.value, asn1.encode(found)) == (vector["value"], data)
            assert math.copysign(1, found.value) == math.copysign(1, vector["value"]) or not data[0]


@pytest.mark.parametrize("cls", CLASSES.values())
def test_asn1tools_agrees_on_random_values(cls):
    import asn1tools

    schema = shared_file("edas").parents[1] / "specs" / "edas-annex-a.asn"
    theirs = asn1tools.compile_files(str(schema), "uper")
    pick = random.Random(6).randint
    for _ in range(100):
        message = Maker(pick).declared(cls)
        value = nested(message, lambda bits: (bytes(bits), len(bits)), dict.popitem)
        assert theirs.decode(cls.ref, asn1.encode(message)) == value
        data = theirs.encode(cls.ref, value)
        assert canonical(asn1.decode(cls, data)) == canonical(message)
        assert asn1.encode(asn1.decode(cls, data)) == data


def test_a_message_written_out_by_hand():
    fields = ["0000000000001100", "00000011 10000000 00000100 00000011", "0000 0000 000 00001"]
    fields += ["00101000", "01 1 0 10 01", "10 0 1 01 11", "1", "00000000"]
    digits = "".join(fields).replace(" ", "")
    data = bytes(gnsscodec.BitString(int(digits, 2), len(digits)))
    (message,) = edas.decode(as_unit(edas.ReceiverMeasurements, data)).messages
    assert (message.origin_address, message.time_tag, message.pps_offset_valid) == (12, 48.0, True)
    (quality,) = message.quality
    assert quality.satellite == "R03"
    assert quality.l1 == edas.SignalQuality(
        validity=edas.SignalValidity.UNHEALTHY,
        jammer=True,
        multipath=False,
        cycle_slip=edas.CycleSlip.REPAIRED,
        bias_compensation=edas.BiasCompensation.INACTIVATED,
    )


def test_the_ranges_are_those_that_the_manual_states():
    reals = [n for n in edas.GpsMeasurements.shape.root if isinstance(n, nodes.Real)]
    assert [node.bounds for node in reals[:4]] == [
        (-4194304, 4194303.998046875),
        (0, 60),
        (-64, 63.5),
        (-156, 355.9921875),
    ]
    with pytest.raises(EncodeError, match=r"messages\[0\]\.gps"):
        edas.encode(streams.measurements(0.0, gps=[(1, 0)] * 13))


def test_observations_are_columns():
    messages = [
        streams.measurements(t + 0.25, gps=[(3, 0), (7, 0)], geo=[(211, 0)]) for t in (1, 2)
    ]
    tables = gnsscodec.columns(b"".join(map(edas.encode, messages)))
    gps = tables["edas.receiver_measurements.gps"]
    assert gps["satellite"].tolist() == ["G03", "G07"] * 2
    assert gps["pseudorange.l1"].tolist() == [20213931.125] * 4
    assert gps.units["l1_cnr"] == "dB-Hz"
    assert tables["edas.receiver_measurements"]["time_tag"][gps["message"]].tolist() == [
        1.25, 1.25, 2.25, 2.25
    ]  # fmt: skip
    assert tables["edas.receiver_measurements.geo"]["satellite"].tolist() == [None, None]


def test_damaged_messages_are_refused_or_come_back_unchanged():
    rng = random.Random(2)
    good = asn1.encode(streams.measurements(7.5, gps=[(3, 5)], glonass=[(1, 9)], geo=[(120, 0)]))
    refused = 0
    for _ in range(200):
        changed = bytearray(good + bytes(rng.choice([0, 0, 2])))
        changed[rng.randrange(len(changed))] = rng.randrange(256)
        data = as_unit(rng.choice(list(CLASSES.values())), bytes(changed))
        records = streams.read(data)
        assert streams.units_in([gnsscodec.from_json(gnsscodec.to_json(r)) for r in records]) == [
            data
        ]
        try:
            edas.decode(data)
        except DecodeError:
            refused += 1
            assert isinstance(records[1].messages[0], edas.Undecoded)
    assert 0 < refused < 200
