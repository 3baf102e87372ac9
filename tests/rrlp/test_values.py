"""Physical values, and the shapes inside octet strings."""

import pytest

import gnsscodec
from gnsscodec import asn1, rrlp
from gnsscodec.errors import EncodeError
from gnsscodec.records import Special
from gnsscodec.rrlp import ganss_acquisition, gps, quantities, shapes
from gnsscodec.rrlp.measurements import Location
from gnsscodec.rrlp.request import Instructions, Method, MethodType
from tests.rrlp.data import real_pdus, rows
from tests.support import run_python

NAMES = {
    "lat_deg": "latitude", "lon_deg": "longitude", "alt_m": "altitude",
    "semi_major_m": "semi_major_axis", "semi_minor_m": "semi_minor_axis",
    "orientation_raw": "orientation", "alt_uncertainty_m": "altitude_uncertainty",
    "confidence_pct": "confidence", "uncertainty_m": "uncertainty",
    "inner_radius_m": "inner_radius", "bearing_deg": "bearing", "downward": "downward",
    "horizontal_kmh": "horizontal_speed", "vertical_kmh": "vertical_speed",
    "horizontal_uncertainty_kmh": "horizontal_uncertainty",
    "vertical_uncertainty_kmh": "vertical_uncertainty",
}  # fmt: skip


def assert_fields(value, expected):
    for key, wanted in expected.items():
        if key == "points":
            for corner, point in zip(value.corners, wanted, strict=True):
                assert_fields(corner, point)
        elif key.endswith("angle_raw"):
            assert value.raw()[key.removesuffix("_raw")] == wanted
        elif key.endswith("uncertainty_kmh") and wanted == 255:
            assert getattr(value, NAMES[key]) is None
        elif key not in ("hex", "kind", "type"):
            assert getattr(value, NAMES[key]) == pytest.approx(
                wanted, abs=1e-8 if "deg" in key else 1e-3
            )


def test_known_shapes_and_velocities():
    for row in rows("gad.expected.jsonl"):
        family = shapes.SHAPES if row["kind"] == "shape" else shapes.VELOCITIES
        value = family.decode(bytes.fromhex(row["hex"]))
        assert_fields(value, row)
        assert family.encode(value).hex() == row["hex"]


def test_a_real_fix_and_a_real_request_for_assistance():
    pdus = real_pdus()
    fix = pdus[2].component.position_response.location.estimate
    assert (round(fix.latitude, 5), round(fix.longitude, 5), fix.altitude) == (
        37.76245,
        -122.41887,
        -17,
    )
    failure = pdus[5].component.position_response.failure
    assert gps.GpsAssistanceKind.NAVIGATION_MODEL in failure.wanted_assistance.gps_kinds


def through_a_location(shape):
    location = Location(frame_number=0, dimensions=2, estimate=shape)
    return asn1.decode(Location, asn1.encode(location)).estimate


def test_coordinates_are_rounded_down_and_uncertainties_up():
    step = 90 / 2**23
    sent = shapes.Circle(latitude=-1.9 * step, longitude=-0.1 * step, uncertainty=1.01)
    assert through_a_location(sent) == shapes.Circle(
        latitude=-step, longitude=-2 * step, uncertainty=2.1
    )
    pole = through_a_location(shapes.Point(latitude=90, longitude=180))
    assert (pole.latitude, pole.longitude) == (90 - step, -180)


@pytest.mark.parametrize(
    "changes",
    [
        {"latitude": 90.1},
        {"longitude": 181},
        {"uncertainty": -1},
        {"latitude": float("nan")},
        {"longitude": "x"},
    ],
)
def test_an_impossible_shape_is_refused(changes):
    circle = shapes.Circle(latitude=0, longitude=0, uncertainty=0).replace(**changes)
    with pytest.raises(EncodeError) as caught:
        through_a_location(circle)
    assert caught.value.path == f"estimate.{next(iter(changes))}"


@pytest.mark.parametrize(
    "octets",
    ["f0", "00c0ed6f6b8a", "00c0ed6f6b8a3100", "301000001000000505b401", "3010000010000005050165"],
)
def test_octets_that_are_no_known_shape_are_kept(octets):
    kept = shapes.Unrecognised(data=bytes.fromhex(octets))
    assert through_a_location(kept) == kept


def test_angles_and_confidences_have_their_ranges():
    assert shapes.VELOCITIES.decode(bytes.fromhex("01670001")).bearing == 359
    assert isinstance(shapes.VELOCITIES.decode(bytes.fromhex("01680001")), shapes.Unrecognised)
    ellipse = shapes.SHAPES.decode(bytes.fromhex("301000001000000505b364"))
    assert (ellipse.orientation, ellipse.confidence) == (179, 100)
    for changes in {"orientation": 180}, {"confidence": 101}:
        with pytest.raises(EncodeError, match=next(iter(changes))):
            through_a_location(ellipse.replace(**changes))


def test_a_request_worked_out_bit_by_bit():
    instructions = Instructions(
        method_type=MethodType(handset_based=10 * (1.1**60 - 1)),
        method=Method.GPS,
        response_time=4,
        one_set_only=True,
    )
    component = rrlp.Component(position_request=rrlp.PositionRequest(instructions=instructions))
    pdu = rrlp.Pdu(reference_number=2, component=component)
    assert rrlp.encode(pdu).hex() == "400178a8"
    assert gnsscodec.explain(pdu).rows[0].ref == "referenceNumber"


def test_the_ends_of_ranges_are_those_that_the_standard_states():
    def ends(cls, name):
        node = next(member for member in cls.shape.members if member.name == name)
        return node.value(0), node.value(node.count - 1)

    assert ends(gps.DopplerDetail, "rate") == (-1, 0.5)
    assert ends(gps.SatelliteAcquisition, "doppler") == (-5120, 5117.5)
    assert ends(gps.DifferentialCorrection, "pseudorange_correction") == (-655.04, 655.04)
    assert ends(gps.Direction, "azimuth") == (0, 348.75)
    assert ends(ganss_acquisition.DopplerDetail, "rate") == (-0.2, 0.1)
    assert ends(ganss_acquisition.SignalSearch, "doppler") == (-1024, 1023.5)
    assert ends(ganss_acquisition.SignalSearch, "search_window") == (None, 2)
    assert quantities.RMS_ERROR.values[::62] == (0.5, 112)
    assert quantities.TIME_UNCERTAINTY.values[50] == pytest.approx(8.64e-6, rel=1e-3)
    assert quantities.TIME_UNCERTAINTY.values[127] is Special.OUT_OF_RANGE
    doubts = [gps.DopplerDetail(rate=0, uncertainty_index=i).uncertainty for i in (0, 4, 5)]
    assert doubts == [200, 12.5, None]


def test_decoding_loads_no_heavy_package():
    script = (
        "import sys; from gnsscodec import rrlp; rrlp.decode(b'&', layout='draft');"
        "print({'numpy', 'bitstring', 'pycrate_core'} & set(sys.modules))"
    )
    assert run_python("-c", script).strip() == "set()"
