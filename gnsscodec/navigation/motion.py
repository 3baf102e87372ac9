"""The equations of broadcast orbits, on arrays of ages in seconds."""

from __future__ import annotations

import math
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from gnsscodec.navigation.orbit import OrbitError
from gnsscodec.navigation.satellites import SPEED_OF_LIGHT, System
from gnsscodec.timescales import SECONDS_PER_DAY

if TYPE_CHECKING:
    from gnsscodec.navigation.almanacs import GlonassAlmanac
    from gnsscodec.navigation.ephemerides import GlonassEphemeris, KeplerianEphemeris
    from gnsscodec.navigation.orbit import Floats, Times

Vector = tuple[float, float, float]

# Each system fits its orbits with its own gravitational constant and rate of the Earth's turn.
_WGS84 = 3.986005e14, 7.2921151467e-5
_CONSTANTS: dict[System | None, tuple[float, float]] = {
    System.GALILEO: (3.986004418e14, 7.2921151467e-5),
    System.BEIDOU: (3.986004418e14, 7.292115e-5),
}
_PZ90_MU, _PZ90_RATE, _PZ90_J2, _PZ90_RADIUS = 3.9860044e14, 7.292115e-5, 1.0826257e-3, 6378136.0
_BEIDOU_GEOS = frozenset(f"C{prn:02}" for prn in (*range(1, 6), *range(59, 64)))
_GLONASS_STEP = 60.0


def seconds_since(epoch: datetime, times: Times) -> Floats:
    given = np.asarray(times)
    if given.dtype.kind == "O":
        if not all(isinstance(time, datetime) and time.tzinfo is None for time in given.flat):
            raise TypeError("give GPS time as a datetime without a zone")
    elif given.dtype.kind != "M" and given.size:
        raise TypeError("give GPS time as a datetime or datetime64, or an array of them")
    if given.dtype.kind != "M":
        given = given.astype("datetime64[us]")
    seconds: Floats = (given - np.datetime64(epoch, "us")) / np.timedelta64(1, "s")
    return seconds


def _vectors(*components: Any) -> Floats:
    return np.stack(components, axis=-1)


def _eccentric_anomaly(mean: Floats, eccentricity: float) -> Floats:
    mean = mean % math.tau
    # From pi, Newton's method converges for every ellipse.
    anomaly: Floats = mean if eccentricity < 0.5 else 0 * mean + math.pi
    for _ in range(50):
        step = (anomaly - eccentricity * np.sin(anomaly) - mean) / (
            1 - eccentricity * np.cos(anomaly)
        )
        anomaly = anomaly - step
        if not (abs(step) > 1e-9).any():
            break
    return anomaly


def _anomaly_and_motion(orbit: KeplerianEphemeris, age: Floats) -> tuple[Floats, float]:
    mu = _CONSTANTS.get(orbit.system, _WGS84)[0]
    motion = math.sqrt(mu / orbit.sqrt_a**6) + orbit.mean_motion_difference
    return _eccentric_anomaly(orbit.mean_anomaly + motion * age, orbit.eccentricity), motion


def relativity(orbit: KeplerianEphemeris, age: Floats) -> Floats:
    factor = -2 * math.sqrt(_CONSTANTS.get(orbit.system, _WGS84)[0]) / SPEED_OF_LIGHT**2
    anomaly = _anomaly_and_motion(orbit, age)[0]
    return factor * orbit.eccentricity * orbit.sqrt_a * np.sin(anomaly)


def _ellipse(axis: float, e: float, anomaly: Floats, motion: Any) -> tuple[Floats, ...]:
    """The radius and the true anomaly, each followed by its rate."""
    sine, cosine, root = np.sin(anomaly), np.cos(anomaly), math.sqrt(1 - e * e)
    shrink = 1 - e * cosine
    return (
        axis * shrink,
        axis * e * sine * motion / shrink,
        np.arctan2(root * sine, cosine - e),
        motion * root / shrink**2,
    )


def _from_plane(
    radius: tuple[Any, Any],
    latitude: tuple[Any, Any],
    inclination: tuple[Any, Any],
    node: tuple[Any, Any],
) -> tuple[Floats, Floats]:
    """Position and velocity from polar coordinates in a plane; each is a value and its rate."""
    (r, r_rate), (u, u_rate), (i, i_rate) = radius, latitude, inclination
    along, across = r * np.cos(u), r * np.sin(u)
    along_rate = r_rate * np.cos(u) - across * u_rate
    across_rate = r_rate * np.sin(u) + along * u_rate
    level, z = across * np.cos(i), across * np.sin(i)
    return _turned(
        (along, level, z),
        (
            along_rate,
            across_rate * np.cos(i) - z * i_rate,
            across_rate * np.sin(i) + level * i_rate,
        ),
        *node,
    )


def _turned(position: Any, velocity: Any, angle: Any, rate: float) -> tuple[Floats, Floats]:
    """A state turned about the z axis by an angle that changes."""
    sine, cosine = np.sin(angle), np.cos(angle)
    x = position[0] * cosine - position[1] * sine
    y = position[0] * sine + position[1] * cosine
    vx = velocity[0] * cosine - velocity[1] * sine - y * rate
    vy = velocity[0] * sine + velocity[1] * cosine + x * rate
    return _vectors(x, y, position[2]), _vectors(vx, vy, velocity[2])


def keplerian_state(
    orbit: KeplerianEphemeris, age: Floats, toe: float, *, almanac: bool = False
) -> tuple[Floats, Floats]:
    """IS-GPS-200 table 20-IV, and its derivative."""
    earth_rate = _CONSTANTS.get(orbit.system, _WGS84)[1]
    radius, radius_rate, true_anomaly, angle_rate = _ellipse(
        orbit.sqrt_a**2, orbit.eccentricity, *_anomaly_and_motion(orbit, age)
    )
    latitude = true_anomaly + orbit.argument_of_perigee
    sine, cosine = np.sin(2 * latitude), np.cos(2 * latitude)

    def corrected(value: Any, rate: Any, of_sine: float, of_cosine: float) -> tuple[Any, Any]:
        return (
            value + of_sine * sine + of_cosine * cosine,
            rate + 2 * angle_rate * (of_sine * cosine - of_cosine * sine),
        )

    # The ephemeris of a BeiDou GEO is fitted in a frame that is tilted and does not turn.
    tilted = orbit.satellite in _BEIDOU_GEOS and not almanac
    node_rate = orbit.right_ascension_rate - (0 if tilted else earth_rate)
    inclination = orbit.inclination + orbit.inclination_rate * age
    state = _from_plane(
        corrected(radius, radius_rate, orbit.crs, orbit.crc),
        corrected(latitude, angle_rate, orbit.cus, orbit.cuc),
        corrected(inclination, orbit.inclination_rate, orbit.cis, orbit.cic),
        (orbit.right_ascension + node_rate * age - earth_rate * toe, node_rate),
    )
    if not tilted:
        return state
    s, c = math.sin(math.radians(-5)), math.cos(math.radians(-5))
    position, velocity = (
        (v[..., 0], c * v[..., 1] + s * v[..., 2], c * v[..., 2] - s * v[..., 1]) for v in state
    )
    return _turned(position, velocity, -earth_rate * age, -earth_rate)


def polynomial_state(
    position: Vector, velocity: Vector, acceleration: Vector, age: Floats
) -> tuple[Floats, Floats]:
    age = np.asarray(age)[..., None]
    change = np.array(acceleration) * age
    return np.array(position) + (np.array(velocity) + change / 2) * age, change + velocity


def _glonass_rates(state: Floats, orbit: GlonassEphemeris) -> Floats:
    """GLONASS ICD 5.1, A.3.1.2, whose English text misprints a sign in y and a factor in z."""
    x, y, z, vx, vy, vz = state
    square = x * x + y * y + z * z
    oblateness = 1.5 * _PZ90_J2 * _PZ90_MU * _PZ90_RADIUS**2 / square**2.5
    central = -_PZ90_MU / square**1.5 - oblateness * (1 - 5 * z * z / square)
    ax = (central + _PZ90_RATE**2) * x + 2 * _PZ90_RATE * vy + orbit.ax
    ay = (central + _PZ90_RATE**2) * y - 2 * _PZ90_RATE * vx + orbit.ay
    return np.array([vx, vy, vz, ax, ay, (central - 2 * oblateness) * z + orbit.az])


def _runge_kutta(state: Floats, step: Any, orbit: GlonassEphemeris) -> Floats:
    k1 = _glonass_rates(state, orbit)
    k2 = _glonass_rates(state + k1 * step / 2, orbit)
    k3 = _glonass_rates(state + k2 * step / 2, orbit)
    k4 = _glonass_rates(state + k3 * step, orbit)
    result: Floats = state + (k1 + 2 * k2 + 2 * k3 + k4) * step / 6
    return result


def glonass_state(orbit: GlonassEphemeris, age: Floats) -> tuple[Floats, Floats]:
    """All times share the whole steps; each then takes a shorter one of its own."""
    if (abs(age) > SECONDS_PER_DAY).any():
        raise OrbitError(f"the ephemeris of {orbit.satellite} is over a day from that time")
    steps = np.trunc(np.nan_to_num(age) / _GLONASS_STEP).astype(int)
    first, last = int(steps.min(initial=0)), int(steps.max(initial=0))
    grid = {0: np.array([orbit.x, orbit.y, orbit.z, orbit.vx, orbit.vy, orbit.vz], float)}
    for index in range(last):
        grid[index + 1] = _runge_kutta(grid[index], _GLONASS_STEP, orbit)
    for index in range(0, first, -1):
        grid[index - 1] = _runge_kutta(grid[index], -_GLONASS_STEP, orbit)
    starts = np.stack([grid[index] for index in range(first, last + 1)], axis=-1)[:, steps - first]
    state = _runge_kutta(starts, age - steps * _GLONASS_STEP, orbit)
    return _vectors(*state[:3]), _vectors(*state[3:])


def glonass_almanac_state(orbit: GlonassAlmanac, age: Floats) -> tuple[Floats, Floats]:
    """An ellipse whose node and perigee drift with J2; the short-period terms are left out."""
    e, inclination = orbit.eccentricity, math.radians(63) + orbit.inclination_offset
    period = 43200 + orbit.period_offset
    axis = (_PZ90_MU * (period / math.tau) ** 2) ** (1 / 3)
    drift = 1.5 * _PZ90_J2 * math.tau / period * (_PZ90_RADIUS / (axis * (1 - e * e))) ** 2
    node_rate = -drift * math.cos(inclination) - _PZ90_RATE
    perigee_rate = drift * (5 * math.cos(inclination) ** 2 - 1) / 2
    half = -orbit.argument_of_perigee / 2
    at_node = 2 * math.atan2(math.sqrt(1 - e) * math.sin(half), math.sqrt(1 + e) * math.cos(half))
    motion = math.tau / period - perigee_rate
    slowing = math.tau * orbit.period_rate / period**3
    mean = at_node - e * math.sin(at_node) + (motion - slowing * age) * age
    radius, radius_rate, true_anomaly, angle_rate = _ellipse(
        axis, e, _eccentric_anomaly(mean, e), motion - 2 * slowing * age
    )
    return _from_plane(
        (radius, radius_rate),
        (true_anomaly + orbit.argument_of_perigee + perigee_rate * age, angle_rate + perigee_rate),
        (inclination, 0),
        (orbit.node_longitude + node_rate * age, node_rate),
    )
