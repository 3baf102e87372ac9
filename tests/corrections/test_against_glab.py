"""The rules that no recording reaches, on constructed broadcasts. It needs ``gLAB`` 6 on PATH."""

import numpy as np
import pytest

from gnsscodec import corrections, navigation
from tests.corrections import glab, weather
from tests.corrections.frames import at

pytestmark = pytest.mark.skipif(not glab.PROGRAM, reason="gLAB is not on PATH")

SECONDS = list(range(1, 600))


def in_view(site, seconds, systems="G"):
    # gLAB refuses an ephemeris in which these angles are both zero.
    ephemerides = [
        each.replace(mean_anomaly=each.mean_anomaly + 1e-6, argument_of_perigee=1e-6)
        for each in glab.sample_ephemerides()
        if each.satellite[0] in systems
    ]
    return site.in_view(ephemerides, seconds)


def table(lines, satellite, seconds, *fields):
    rows = [lines.get((satellite, second)) for second in seconds]
    return np.array([[float(row[n]) if row else np.nan for n in fields] for row in rows])


@pytest.mark.parametrize("seed", range(6))
def test_fast_and_long_term_corrections_and_their_bound(seed, tmp_path):
    site = glab.Site(45, 5 + 8 * seed)
    ephemerides = in_view(site, SECONDS)
    frames = weather.stormy_l1(seed, tuple(int(e.satellite[1:]) for e in ephemerides), 600)
    options = "-print:sbascorr", "-print:sbasvar", "-model:iono", "no"
    lines = glab.run(tmp_path, frames, site, ephemerides, SECONDS, *options)
    state = corrections.SbasL1State(frames)
    for ephemeris in ephemerides:
        name = ephemeris.satellite
        fix = state.correction(name, at(SECONDS))
        bound = state.error_bound(name, at(SECONDS), **site.sight(ephemeris, SECONDS))
        assert 0.2 < bound.valid.mean() < 0.9
        ours = np.c_[fix.fast, fix.range_rate_term, fix.position, fix.clock]
        theirs = table(lines["SBASCORR"], name, SECONDS, 27, 28, 38, 39, 40, 41)
        np.testing.assert_allclose(ours[bound.valid], theirs[bound.valid], atol=1e-3)
        ours = np.c_[bound.sigma_udre, bound.delta_udre, bound.fast, bound.range_rate]
        theirs = table(lines["SBASVAR"], name, SECONDS, 18, 19, 21, 22)
        np.testing.assert_allclose(ours, theirs, atol=1e-3)
        # gLAB takes the time of transmission, so it differs in the second where the term steps.
        steady = bound.long_term != 0.08
        theirs = table(lines["SBASVAR"], name, SECONDS, 17, 23)
        ours = np.c_[bound.sigma, bound.long_term]
        np.testing.assert_allclose(ours[steady], theirs[steady], atol=1e-3, rtol=1e-4)


@pytest.mark.parametrize("seed", range(2))
def test_dfmc_corrections_and_their_bound(seed, tmp_path):
    site = glab.Site(45, 90 * seed)
    ephemerides = [
        each.replace(data_source=each.FNAV) if each.satellite[0] == "E" else each
        for each in in_view(site, SECONDS, "GE")
    ]
    frames = weather.stormy_dfmc(seed, ephemerides, 600)
    options = "-print:sbasdfmccorr", "-print:sbasdfmcvar"
    lines = glab.run(tmp_path, frames, site, ephemerides, SECONDS, *options, signal="sbasdfmc")
    state = corrections.SbasDfmcState(frames)
    # gLAB does not apply a type 35 to the last satellite of the mask.
    for ephemeris in ephemerides[:-1]:
        name = ephemeris.satellite
        fix = state.correction(name, at(SECONDS))
        bound = state.error_bound(name, at(SECONDS), **site.sight(ephemeris, SECONDS))
        assert 0.2 < fix.valid.mean() < 0.9
        theirs = table(lines["SBASDFMCCORR"], name, SECONDS, 29, 30, 31, 32, 22, 23)
        # It also drops the DFREIs that came before the first mask, so it starts up later.
        starting = np.isnan(theirs[:, 0]) & (np.abs(np.array(SECONDS) - 280) > 210)
        ours = np.c_[fix.position, fix.clock]
        np.testing.assert_allclose(ours[~starting], theirs[~starting, :4], atol=1e-3)
        orbit = state.orbit(name, at(SECONDS), navigation.Ephemerides(ephemerides))
        ours = -orbit.clock * navigation.SPEED_OF_LIGHT
        np.testing.assert_allclose(ours[~starting], theirs[~starting, 4:].sum(axis=1), atol=0.03)
        # Its delta DFRE leaves out the covariance, so that and the sum are not compared.
        theirs = table(lines["SBASDFMCVAR"], name, SECONDS, 20, 22)[~starting]
        np.testing.assert_allclose(bound.sigma_dfre[~starting], theirs[:, 0], atol=1e-3)
        # It adds 0.12 s of flight time to the age, which matters at the step.
        assert (np.abs(bound.correction[~starting] - theirs[:, 1]) > 1e-3).mean() < 0.02


@pytest.mark.parametrize(
    ("latitude", "longitude", "polar_bands", "share"),
    [
        (10, 179, False, 0.7),
        (-35, -178, False, 0.7),
        (55, 180, False, 0.9),
        (-58, 20, False, 0.9),
        (63, -179, True, 0.8),
        (-62, 100, True, 0.8),
        (76, 178, False, 1),
        (80, -60, True, 1),
        (88, 30, True, 1),
        # gLAB finds no cell at 85 S without band 10.
        (-76, 120, True, 1),
    ],
)
def test_ionospheric_delays(latitude, longitude, polar_bands, share, tmp_path):
    site, seconds = glab.Site(latitude, longitude), list(range(1, 240, 30))
    ephemerides = in_view(site, seconds)
    frames = weather.patchy_grid(longitude, latitude, polar_bands=polar_bands, share=share)
    options = "-print:sbasiono", "-model:iono", "SBAS"
    lines = glab.run(tmp_path, frames, site, ephemerides, seconds, *options, signal="sbasiono")
    state, compared = corrections.SbasL1State(frames), 0
    for ephemeris in ephemerides:
        ours = state.ionospheric_delay(at(seconds), **site.sight(ephemeris, seconds))
        theirs = table(lines["SBASIONO"], ephemeris.satellite, seconds, -2, -1)
        np.testing.assert_allclose(ours.delay, theirs[:, 0], atol=3e-3)
        # Around a pole gLAB takes a point that is in two bands from the other one, of another age.
        ordinary = np.abs(ours.pierce_latitude) <= 85
        np.testing.assert_allclose(ours.variance[ordinary] ** 0.5, theirs[ordinary, 1], rtol=4e-3)
        compared += ours.valid.sum()
    assert compared >= 16


def test_delays_around_the_south_pole(tmp_path):
    """At gLAB's own pierce points, whose longitudes it mirrors for a user this far south."""
    site, seconds = glab.Site(-89.5, -25), list(range(1, 240, 30))
    frames = weather.patchy_grid(0, -90, polar_bands=True, share=1)
    options = "-print:sbasiono", "-model:iono", "SBAS"
    lines = glab.run(
        tmp_path, frames, site, in_view(site, seconds), seconds, *options, signal="sbasiono"
    )
    rows = [[row[n] for n in (12, 13, -3, -2)] for row in lines["SBASIONO"].values()]
    north, east, obliquity, delay = np.array(rows, float).T
    # It takes the wrong points at 85 S for 0 to 10 E, and beyond that for all but 0 to 50 W.
    sound = np.where(north < -85, east % 360 >= 310, east % 360 >= 10)
    assert (sound & (north < -85)).any()
    ours = corrections.SbasL1State(frames).ionospheric_delay(at(1), latitude=north, longitude=east)
    np.testing.assert_allclose(ours.delay[sound], (delay / obliquity)[sound], atol=3e-3)
