"""Coordinate transformations, projections and the names of reference systems."""

from __future__ import annotations

from gnsscodec.rtcm3.message import Message
from gnsscodec.schema import Group, Struct, count, flag, like, repeat, sint, text, uint

__all__ = [
    "DatabaseLink", "EllipsoidalResidual", "EllipsoidalResiduals", "Helmert", "LambertProjection",
    "MolodenskyBadekas", "ObliqueMercatorProjection", "PlaneResidual", "PlaneResiduals",
    "Projection", "RtcmCrs", "ServiceCrs", "TimeDependentHelmert",
]  # fmt: skip

_TRANSLATION = sint(23, scale="0.001", unit="m")
_ROTATION = sint(32, scale="0.00002", unit="arcsec")
_TRANSLATION_RATE = sint(17, scale="0.00002", unit="m/yr")
_ROTATION_RATE = sint(17, scale="0.0000004", unit="arcsec/yr")
_MAJOR_AXIS = uint(24, scale="0.001", offset=6_370_000, unit="m")
_MINOR_AXIS = uint(25, scale="0.001", offset=6_350_000, unit="m")
_LATITUDE = sint(34, scale="11e-9", unit="deg")
_LONGITUDE = sint(35, scale="11e-9", unit="deg")
_SCALE_FACTOR = uint(30, scale="0.00001", offset=993_000, unit="ppm")
_EASTING = uint(36, scale="0.001", unit="m")
_NORTHING = sint(35, scale="0.001", unit="m")


class _Transformation(Message):
    source_name_length = count(5, of="source_name", ref="DF143")
    source_name: str = text(ref="DF144")
    target_name_length = count(5, of="target_name", ref="DF145")
    target_name: str = text(ref="DF146")
    system_id: int = uint(8, ref="DF147")
    messages_used: int = uint(10, ref="DF148", doc="Bits for the residual and projection types.")


class _Helmert(Group):
    plate: int = uint(5, ref="DF149")
    computation_method: int = uint(4, ref="DF150")
    height_kind: int = uint(2, ref="DF151")
    area_latitude: float = sint(19, scale=2, unit="arcsec", ref="DF152")
    area_longitude: float = sint(20, scale=2, unit="arcsec", ref="DF153")
    area_north_south: float = uint(14, scale=2, unit="arcsec", ref="DF154")
    area_east_west: float = uint(14, scale=2, unit="arcsec", ref="DF155")
    translation_x: float = like(_TRANSLATION, ref="DF156")
    translation_y: float = like(_TRANSLATION, ref="DF157")
    translation_z: float = like(_TRANSLATION, ref="DF158")
    rotation_x: float = like(_ROTATION, ref="DF159")
    rotation_y: float = like(_ROTATION, ref="DF160")
    rotation_z: float = like(_ROTATION, ref="DF161")
    scale_correction: float = sint(25, scale="0.00001", unit="ppm", ref="DF162")


class _RotationPoint(Group):
    rotation_point_x: float = sint(35, scale="0.001", unit="m", ref="DF163")
    rotation_point_y: float = sint(35, scale="0.001", unit="m", ref="DF164")
    rotation_point_z: float = sint(35, scale="0.001", unit="m", ref="DF165")


class _Ellipsoids(Group):
    source_semi_major_axis: float = like(_MAJOR_AXIS, ref="DF166")
    source_semi_minor_axis: float = like(_MINOR_AXIS, ref="DF167")
    target_semi_major_axis: float = like(_MAJOR_AXIS, ref="DF168")
    target_semi_minor_axis: float = like(_MINOR_AXIS, ref="DF169")
    horizontal_quality: int = uint(3, ref="DF214")
    vertical_quality: int = uint(3, ref="DF215")


class Helmert(_Transformation, _Helmert, _Ellipsoids, number=1021):
    """A Helmert or abridged Molodensky transformation."""


class MolodenskyBadekas(_Transformation, _Helmert, _RotationPoint, _Ellipsoids, number=1022):
    """A Molodensky-Badekas transformation."""


class TimeDependentHelmert(_Transformation, number=1301):
    """A transformation with 15 parameters."""

    reference_day: int = uint(
        16, offset=44_244, ref="DF547", doc="The modified Julian day of the epoch."
    )
    translation_x: float = like(_TRANSLATION, ref="DF548")
    translation_y: float = like(_TRANSLATION, ref="DF549")
    translation_z: float = like(_TRANSLATION, ref="DF550")
    rotation_x: float = like(_ROTATION, ref="DF551")
    rotation_y: float = like(_ROTATION, ref="DF552")
    rotation_z: float = like(_ROTATION, ref="DF553")
    scale_correction: float = sint(25, scale="0.00001", unit="ppm", ref="DF554")
    translation_x_rate: float = like(_TRANSLATION_RATE, ref="DF555")
    translation_y_rate: float = like(_TRANSLATION_RATE, ref="DF556")
    translation_z_rate: float = like(_TRANSLATION_RATE, ref="DF557")
    rotation_x_rate: float = like(_ROTATION_RATE, ref="DF558")
    rotation_y_rate: float = like(_ROTATION_RATE, ref="DF559")
    rotation_z_rate: float = like(_ROTATION_RATE, ref="DF560")
    scale_correction_rate: float = sint(14, scale="0.0000002", unit="ppm/yr", ref="DF561")


class EllipsoidalResidual(Struct):
    """One grid point of message 1023."""

    latitude: float = sint(9, scale="0.00003", unit="arcsec", ref="DF199")
    longitude: float = sint(9, scale="0.00003", unit="arcsec", ref="DF200")
    height: float = sint(9, scale="0.001", unit="m", ref="DF201")


class PlaneResidual(Struct):
    """One grid point of message 1024."""

    north: float = sint(9, scale="0.001", unit="m", ref="DF209")
    east: float = sint(9, scale="0.001", unit="m", ref="DF210")
    height: float = sint(9, scale="0.001", unit="m", ref="DF211")


class _Grid(Message):
    system_id: int = uint(8, ref="DF147")
    horizontal_shift: bool = flag(ref="DF190")
    vertical_shift: bool = flag(ref="DF191")


class _EllipsoidalGrid(Group):
    origin_latitude: float = sint(21, scale="0.5", unit="arcsec", ref="DF192")
    origin_longitude: float = sint(22, scale="0.5", unit="arcsec", ref="DF193")
    north_south_spacing: float = uint(12, scale="0.5", unit="arcsec", ref="DF194")
    east_west_spacing: float = uint(12, scale="0.5", unit="arcsec", ref="DF195")
    mean_latitude_offset: float = sint(8, scale="0.001", unit="arcsec", ref="DF196")
    mean_longitude_offset: float = sint(8, scale="0.001", unit="arcsec", ref="DF197")
    mean_height_offset: float = sint(15, scale="0.01", unit="m", ref="DF198")
    residuals: tuple[EllipsoidalResidual, ...] = repeat(EllipsoidalResidual, count=16)


class _PlaneGrid(Group):
    origin_northing: float = sint(25, scale=10, unit="m", ref="DF202")
    origin_easting: float = uint(26, scale=10, unit="m", ref="DF203")
    north_south_spacing: float = uint(12, scale=10, unit="m", ref="DF204")
    east_west_spacing: float = uint(12, scale=10, unit="m", ref="DF205")
    mean_north_offset: float = sint(10, scale="0.01", unit="m", ref="DF206")
    mean_east_offset: float = sint(10, scale="0.01", unit="m", ref="DF207")
    mean_height_offset: float = sint(15, scale="0.01", unit="m", ref="DF208")
    residuals: tuple[PlaneResidual, ...] = repeat(PlaneResidual, count=16)


class _GridQuality(Group):
    horizontal_interpolation: int = uint(2, ref="DF212")
    vertical_interpolation: int = uint(2, ref="DF213")
    horizontal_quality: int = uint(3, ref="DF216")
    vertical_quality: int = uint(3, ref="DF217")
    modified_julian_day: int = uint(16, ref="DF051")


class EllipsoidalResiduals(_Grid, _EllipsoidalGrid, _GridQuality, number=1023):
    """Residuals of a transformation, on a grid of latitude and longitude."""


class PlaneResiduals(_Grid, _PlaneGrid, _GridQuality, number=1024):
    """Residuals of a transformation, on a plane grid."""


class _Projection(Message):
    system_id: int = uint(8, ref="DF147")
    projection_type: int = uint(6, ref="DF170")


class Projection(_Projection, number=1025):
    """A projection other than those of 1026 and 1027."""

    origin_latitude: float = like(_LATITUDE, ref="DF171")
    origin_longitude: float = like(_LONGITUDE, ref="DF172")
    scale_factor: float = like(_SCALE_FACTOR, ref="DF173")
    false_easting: float = like(_EASTING, ref="DF174")
    false_northing: float = like(_NORTHING, ref="DF175")


class LambertProjection(_Projection, number=1026):
    """A Lambert conformal conic projection with two standard parallels."""

    origin_latitude: float = like(_LATITUDE, ref="DF176")
    origin_longitude: float = like(_LONGITUDE, ref="DF177")
    first_parallel: float = like(_LATITUDE, ref="DF178")
    second_parallel: float = like(_LATITUDE, ref="DF179")
    origin_easting: float = like(_EASTING, ref="DF180")
    origin_northing: float = like(_NORTHING, ref="DF181")


class ObliqueMercatorProjection(_Projection, number=1027):
    """An oblique Mercator projection."""

    rectified: bool = flag(ref="DF182")
    centre_latitude: float = like(_LATITUDE, ref="DF183")
    centre_longitude: float = like(_LONGITUDE, ref="DF184")
    azimuth: float = uint(35, scale="11e-9", unit="deg", ref="DF185")
    skew_angle_difference: float = sint(26, scale="11e-9", unit="deg", ref="DF186")
    scale_factor: float = like(_SCALE_FACTOR, ref="DF187")
    centre_easting: float = like(_EASTING, ref="DF188")
    centre_northing: float = like(_NORTHING, ref="DF189")


class ServiceCrs(Message, number=1300):
    """The coordinate reference system of a service."""

    name_length = count(5, of="name", ref="DF562")
    name: str = text(ref="DF563")
    coordinate_epoch: float | None = uint(
        16, scale="0.01", offset=1900, unit="yr", missing=0, ref="DF564"
    )


class DatabaseLink(Struct):
    """An entry of a register such as EPSG."""

    link_length = count(5, of="link", ref="DF569")
    link: str = text(ref="DF570")


class RtcmCrs(Message, number=1302):
    """The coordinate reference system of a stream."""

    name_length = count(5, of="name", ref="DF565")
    name: str = text(ref="DF566")
    plate_fixed: bool = flag(ref="DF567")
    plate: int = uint(5, ref="DF149")
    link_count = count(3, of="links", ref="DF568")
    links: tuple[DatabaseLink, ...] = repeat(DatabaseLink)
