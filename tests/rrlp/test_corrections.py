"""Almanac Corrections: the worked example, and fits that go through a PDU."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from gnsscodec import navigation as nav
from gnsscodec import rrlp, timescales
from gnsscodec.errors import EncodeError
from gnsscodec.rrlp import draft
from gnsscodec.rrlp.draft import almanac_corrections as wire
from gnsscodec.rrlp.draft.series import COMPONENTS, basis
from gnsscodec.rrlp.ganss_models import ClockSource
from tests.rrlp.data import APRIL_2018, real_pdus
from tests.rrlp.orbits import NOON, almanac_of, ephemeris
from tests.support import shared_file

REFERENCE = ephemeris("E11")


def as_held(reference):
    """The almanac of an ephemeris, as a handset has it."""
    (pdu,) = rrlp.assistance_pdus([almanac_of(reference)], reference.gps_time, layout="draft")
    return rrlp.decode(rrlp.encode(pdu), layout="draft").to_navigation(reference.gps_time)[0]


ALMANAC = as_held(REFERENCE)
FITTED = draft.fit_corrections([(ALMANAC, REFERENCE)], centre=NOON).corrections


def corrections_in(pdu):
    release_7 = pdu.component.assistance_data.release_7
    return release_7 and release_7.ganss.systems[0].almanac_corrections


def over_the_air(records, time):
    pdus = rrlp.assistance_pdus(records, time, layout="draft")
    return [rrlp.decode(rrlp.encode(pdu), layout="draft") for pdu in pdus]


def for_satellite(pdus, almanac):
    sv_id = int(almanac.satellite[1:]) - 1
    (own,) = [c for c in map(corrections_in, pdus) if c and draft.unpack_corrections(c, sv_id)]
    return draft.CorrectedAlmanac(almanac, own)


def span(centre, hours):
    return np.datetime64(centre) + np.arange(-1800 * hours, 1800 * hours + 1, 15).astype("m8[s]")


def test_the_basis_is_that_of_table_a60():
    x = np.linspace(-1, 1, 21)
    powers = np.polynomial.polynomial.polyfit(x, basis(x, 10), 9)
    assert powers[0, 0] == pytest.approx(0.707, abs=1e-3)
    assert powers[:4, 3] == pytest.approx([0, -2.81, 0, 4.677], abs=5e-3)
    assert powers[1::2, 9] == pytest.approx([7.585, -111, 433.9, -620, 292.7], rel=3e-3)


def test_the_worked_example():
    expected = json.loads(shared_file("rrlp/almanac-corrections.expected.json").read_text())
    corrections = corrections_in(rrlp.decode(bytes.fromhex(expected["hex"]), layout="draft"))
    (series,) = draft.unpack_corrections(corrections, expected["svid"])
    assert [list(getattr(series, name)) for name in COMPONENTS] == [
        *expected["coefficients_m"].values()
    ]

    class Fixed(nav.KeplerianAlmanac):
        def _state(self, times):
            keys = "almanac_position_ecef_m", "almanac_velocity_ecef_m_s"
            return tuple(np.array(expected[key]) for key in keys)

    terms = {name: getattr(ALMANAC, name) for name in ALMANAC.__struct_fields__}
    held = corrections.almanac_id
    almanac = Fixed(**terms | {"week": 1024 + 256 + held.week, "time_of_applicability": held.toa})
    corrected = draft.CorrectedAlmanac(almanac, corrections)
    for case in expected["cases"]:
        time = timescales.from_week(case["week"], case["tow_s"], "galileo")
        assert corrected.corrections(time) == pytest.approx([*case["sum_m"].values()], abs=1e-9)
        moved = corrected.position(time) - almanac.position(time)
        assert moved == pytest.approx(case["delta_ecef_m"], abs=1e-7)
        seconds = case["sum_m"]["clock"] / 299792458
        assert corrected.clock(time) - almanac.clock(time) == pytest.approx(seconds, rel=1e-9)


#: The table in docs/formats/rrlp.rst: order, exponent, bits for each satellite, the errors.
PRECISION = [
    (0, 3, 35, 2204, 32),
    (2, 3, 83, 225, 22),
    (3, 2, 115, 77, 16),
    (4, 1, 148, 17, 7.8),
    (5, 0, 180, 6.4, 3.5),
    (6, -2, 237, 1.6, 1.4),
    (7, -4, 301, 0.43, 0.41),
]


@pytest.mark.parametrize(("order", "exponent", "bits", "metres", "nanoseconds"), PRECISION)
def test_real_orbits_are_restored_within_the_stated_error(
    order, exponent, bits, metres, nanoseconds
):
    records = real_pdus()[0].to_navigation(APRIL_2018)
    almanacs = {r.satellite: r for r in records if isinstance(r, nav.KeplerianAlmanac)}
    ephemerides = [r for r in records if isinstance(r, nav.KeplerianEphemeris)]
    pairs = [(almanacs[r.satellite], r) for r in ephemerides if r.satellite in almanacs]
    centre = datetime(2018, 4, 17, 14)
    fit = draft.fit_corrections(pairs, centre=centre, order=order, exponent=exponent)
    pdus, times, worst = over_the_air([fit.corrections], centre), span(centre, 4), 0
    for almanac, reference in pairs:
        corrected = for_satellite(pdus, almanac)
        errors = np.linalg.norm(corrected.position(times) - reference.position(times), axis=1)
        worst = max(worst, errors.max())
        assert np.abs(corrected.clock(times) - reference.clock(times)).max() <= fit.clock_error
    assert 0.95 * fit.position_error < worst <= fit.position_error
    assert sum(sum(each.widths) for each in fit.corrections.descriptors) == bits
    assert fit.position_error == pytest.approx(metres, rel=0.05)
    assert fit.clock_error * 1e9 == pytest.approx(nanoseconds, rel=0.05)


def test_galileo_almanacs_and_their_corrections_both_sent():
    references = [ephemeris(f"E{n:02}") for n in range(1, 13)]
    sent = over_the_air(map(almanac_of, references), NOON)
    held = [each for pdu in sent for each in pdu.to_navigation(NOON)]
    fit = draft.fit_corrections(zip(held, references, strict=True), centre=NOON)
    pdus, times = over_the_air([fit.corrections], NOON), span(NOON, 4)
    assert 1 < len(pdus) < 6
    for almanac, reference in zip(held, references, strict=True):
        assert np.abs(almanac.position(times) - reference.position(times)).max() > 300
        left = for_satellite(pdus, almanac).position(times) - reference.position(times)
        assert np.linalg.norm(left, axis=1).max() <= fit.position_error < 1
    with pytest.raises(EncodeError, match="only the draft layout"):
        rrlp.assistance_pdus([fit.corrections], NOON)


def test_a_fit_names_its_almanac_in_full():
    assert FITTED.almanac_id == wire.AlmanacId(week=63, toa=385024, issue_of_data=0)


def test_the_radial_switch_turns_two_axes():
    outward = draft.fit_corrections([(ALMANAC, REFERENCE)], centre=NOON, radial_outward=True)
    turned = draft.CorrectedAlmanac(ALMANAC, outward.corrections, radial_outward=True)
    usual = draft.CorrectedAlmanac(ALMANAC, FITTED)
    assert turned.corrections(NOON) == pytest.approx(usual.corrections(NOON) * [-1, 1, -1, 1])
    assert turned.position(NOON) == pytest.approx(usual.position(NOON), abs=1e-6)


def test_a_time_outside_the_interval_is_refused():
    corrected = draft.CorrectedAlmanac(ALMANAC, FITTED)
    assert corrected.position([NOON - timedelta(hours=2), NOON + timedelta(hours=2)]).shape == (
        2,
        3,
    )
    late = NOON + timedelta(hours=2, seconds=1)
    for time in late, [NOON, late]:
        with pytest.raises(nav.OrbitError, match="14:00:01 is outside every fit interval of E11"):
            corrected.position(time)
    with pytest.raises(nav.OrbitError, match="outside"):
        corrected.clock(NOON + timedelta(weeks=1))


def test_an_interval_may_straddle_the_end_of_a_week():
    sunday = datetime(2020, 6, 28)
    reference = ephemeris("E11", gps_time=sunday, clock_gps_time=sunday)
    fit = draft.fit_corrections([(as_held(reference), reference)], centre=sunday)
    saturday = sunday - timedelta(hours=1)
    position = draft.CorrectedAlmanac(as_held(reference), fit.corrections).position(saturday)
    assert np.linalg.norm(position - reference.position(saturday)) <= fit.position_error


def constant(metres, **changes):
    """One satellite whose radial coefficient of order 0 is all that is sent."""
    return wire.SatelliteCorrections(
        sv_id=10,
        radial=wire.RadialSeries(
            coefficients=wire.Coefficients(descriptor_id=9, packed=bytes([metres]))
        ),
        along_track=wire.AlongTrackSeries(),
        across_track=wire.AcrossTrackSeries(),
        clocks=(wire.ClockSeries(),),
    ).replace(**changes)


BYTE = wire.Descriptor(descriptor_id=9, widths=(8,))
LOCAL = FITTED.replace(
    descriptors=(BYTE,),
    global_descriptors=None,
    sets=(FITTED.sets[0].replace(satellites=(constant(1),)),),
)


def test_the_set_with_the_nearest_centre_is_used():
    first = LOCAL.sets[0]
    later = first.replace(time_of_week=first.time_of_week + 7200, satellites=(constant(255),))
    corrected = draft.CorrectedAlmanac(ALMANAC, LOCAL.replace(sets=(first, later)))
    times = [NOON + timedelta(minutes=minutes) for minutes in (59, 61, 230)]
    wanted = [[1, 0, 0, 0], [-1, 0, 0, 0], [-1, 0, 0, 0]]
    assert corrected.corrections(times) == pytest.approx(np.array(wanted) * 0.5**0.5)


def test_a_clock_is_chosen_by_its_source():
    clocks = tuple(
        wire.ClockSeries(source=source, coefficients=constant(5 + source).radial.coefficients)
        for source in ClockSource
    )

    def unpacked(clocks, **options):
        sets = (LOCAL.sets[0].replace(satellites=(constant(0, clocks=clocks),)),)
        return draft.unpack_corrections(LOCAL.replace(sets=sets), 10, **options)[0].clock

    assert (unpacked(clocks), unpacked(clocks, source=ClockSource.FNAV)) == ((5,), (6,))
    with pytest.raises(nav.OrbitError, match="no clock correction for FNAV"):
        unpacked(clocks[:1], source=ClockSource.FNAV)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"descriptors": (BYTE, BYTE)}, "descriptor 9, of which there are 2"),
        ({"descriptors": (BYTE.replace(widths=None),)}, "which has no widths"),
        (
            {"descriptors": (BYTE.replace(widths=(8, 1)),)},
            "have 8 bits, but their descriptor needs 9",
        ),
        ({"global_descriptors": FITTED.global_descriptors}, "descriptor 1, of which there are 0"),
        ({"almanac_id": wire.AlmanacId(week=1)}, "whose week is 1, not 63"),
        ({"almanac_id": wire.AlmanacId(toa=4096.0)}, "whose toa is 4096"),
        ({"almanac_id": wire.AlmanacId(issue_of_data=1)}, "whose issue_of_data is 1, not 0"),
        (
            {"sets": (LOCAL.sets[0].replace(satellites=(constant(0, sv_id=3),)),)},
            "no corrections for E11",
        ),
    ],
)
def test_corrections_that_cannot_be_used(changes, message):
    with pytest.raises(nav.OrbitError, match=message):
        draft.CorrectedAlmanac(ALMANAC, LOCAL.replace(**changes), issue_of_data=0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hours": 3}, "hours is even"),
        ({"order": 32}, "order is 0..31"),
        ({"centre": NOON + timedelta(minutes=1)}, "no whole hour"),
        ({"pairs": [(ALMANAC, ephemeris("E12"))]}, "of that same satellite"),
        (
            {"pairs": [(ALMANAC, ephemeris("E12")), (as_held(ephemeris("E12")), REFERENCE)]},
            "same satellite",
        ),
        ({"pairs": [(ALMANAC, REFERENCE)] * 2}, "each satellite once"),
        ({"pairs": [(almanac_of(REFERENCE), REFERENCE)]}, "388800.0 s is no multiple of 4096"),
        ({"pairs": []}, "one system"),
    ],
)
def test_a_fit_that_cannot_be_sent_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        draft.fit_corrections(**{"pairs": [(ALMANAC, REFERENCE)], "centre": NOON} | options)
