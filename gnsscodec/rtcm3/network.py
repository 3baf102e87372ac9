"""Network RTK: the master-auxiliary differences, residuals and FKP gradients."""

from __future__ import annotations

from gnsscodec.rtcm3.message import Message
from gnsscodec.rtcm3.signals import GPS_OR_SBAS, named_in
from gnsscodec.schema import Group, Struct, count, flag, repeat, sint, uint

__all__ = [
    "AuxiliaryStation", "BeidouResidual", "BeidouResiduals", "GalileoResidual", "GalileoResiduals",
    "GlonassCombinedDifference", "GlonassCombinedDifferences", "GlonassGeometricDifference",
    "GlonassGeometricDifferences", "GlonassGradient", "GlonassGradients",
    "GlonassIonosphericDifference", "GlonassIonosphericDifferences", "GlonassResidual",
    "GlonassResiduals", "GpsCombinedDifference", "GpsCombinedDifferences", "GpsGeometricDifference",
    "GpsGeometricDifferences", "GpsGradient", "GpsGradients", "GpsIonosphericDifference",
    "GpsIonosphericDifferences", "GpsResidual", "GpsResiduals", "QzssResidual", "QzssResiduals",
]  # fmt: skip


class _Network(Message):
    network_id: int = uint(8, ref="DF059")
    subnetwork_id: int = uint(4, ref="DF072")


class AuxiliaryStation(_Network, number=1014):
    """Where an auxiliary station lies, relative to the master."""

    auxiliary_station_count: int = uint(5, ref="DF058")
    master_station_id: int = uint(12, ref="DF060")
    auxiliary_station_id: int = uint(12, ref="DF061")
    latitude_difference: float = sint(20, scale="0.000025", unit="deg", ref="DF062")
    longitude_difference: float = sint(21, scale="0.000025", unit="deg", ref="DF063")
    height_difference: float = sint(23, scale="0.001", unit="m", ref="DF064")


class _GpsDifferences(_Network):
    gps_time_of_week: float = uint(23, scale="0.1", unit="s", ref="DF065")
    more_follow: bool = flag(ref="DF066")
    master_station_id: int = uint(12, ref="DF060")
    auxiliary_station_id: int = uint(12, ref="DF061")
    satellite_count = count(4, of="satellites", ref="DF067")


class _GpsDifference(Struct):
    satellite_id: int = uint(6, ref="DF068")
    ambiguity_status: int = uint(2, ref="DF074")
    non_sync_count: int = uint(3, ref="DF075")

    satellite = named_in("G")


class GpsIonosphericDifference(_GpsDifference):
    """One satellite of message 1015."""

    ionospheric: float = sint(17, scale="0.0005", unit="m", ref="DF069")


class GpsGeometricDifference(_GpsDifference):
    """One satellite of message 1016."""

    geometric: float = sint(17, scale="0.0005", unit="m", ref="DF070")
    iod: int = uint(8, ref="DF071")


class GpsCombinedDifference(GpsGeometricDifference):
    """One satellite of message 1017."""

    ionospheric: float = sint(17, scale="0.0005", unit="m", ref="DF069")


class GpsIonosphericDifferences(_GpsDifferences, number=1015):
    """GPS ionospheric carrier phase corrections, auxiliary minus master."""

    satellites: tuple[GpsIonosphericDifference, ...] = repeat(GpsIonosphericDifference)


class GpsGeometricDifferences(_GpsDifferences, number=1016):
    """GPS geometric carrier phase corrections, auxiliary minus master."""

    satellites: tuple[GpsGeometricDifference, ...] = repeat(GpsGeometricDifference)


class GpsCombinedDifferences(_GpsDifferences, number=1017):
    """GPS geometric and ionospheric carrier phase corrections, auxiliary minus master."""

    satellites: tuple[GpsCombinedDifference, ...] = repeat(GpsCombinedDifference)


class _GlonassDifferences(_Network):
    glonass_time_of_day: float = uint(20, scale="0.1", unit="s", ref="DF233")
    more_follow: bool = flag(ref="DF066")
    master_station_id: int = uint(12, ref="DF060")
    auxiliary_station_id: int = uint(12, ref="DF061")
    satellite_count = count(4, of="satellites", ref="DF234")


class _GlonassDifference(Struct):
    satellite_id: int = uint(6, ref="DF038")
    ambiguity_status: int = uint(2, ref="DF235")
    non_sync_count: int = uint(3, ref="DF236")

    satellite = named_in("R")


class GlonassIonosphericDifference(_GlonassDifference):
    """One satellite of message 1037."""

    ionospheric: float = sint(17, scale="0.0005", unit="m", ref="DF237")


class GlonassGeometricDifference(_GlonassDifference):
    """One satellite of message 1038."""

    geometric: float = sint(17, scale="0.0005", unit="m", ref="DF238")
    iod: int = uint(8, ref="DF239")


class GlonassCombinedDifference(GlonassGeometricDifference):
    """One satellite of message 1039."""

    ionospheric: float = sint(17, scale="0.0005", unit="m", ref="DF237")


class GlonassIonosphericDifferences(_GlonassDifferences, number=1037):
    """GLONASS ionospheric carrier phase corrections, auxiliary minus master."""

    satellites: tuple[GlonassIonosphericDifference, ...] = repeat(GlonassIonosphericDifference)


class GlonassGeometricDifferences(_GlonassDifferences, number=1038):
    """GLONASS geometric carrier phase corrections, auxiliary minus master."""

    satellites: tuple[GlonassGeometricDifference, ...] = repeat(GlonassGeometricDifference)


class GlonassCombinedDifferences(_GlonassDifferences, number=1039):
    """GLONASS geometric and ionospheric carrier phase corrections, auxiliary minus master."""

    satellites: tuple[GlonassCombinedDifference, ...] = repeat(GlonassCombinedDifference)


class _Residual(Group):
    satellite_id: int = uint(6)
    geometric_constant: float = uint(8, scale="0.0005", unit="m", ref="DF218", doc="s_oc.")
    geometric_per_distance: float = uint(9, scale="0.01", unit="ppm", ref="DF219", doc="s_od.")
    geometric_per_height: float = uint(6, scale="0.1", unit="ppm", ref="DF220", doc="s_oh.")
    ionospheric_constant: float = uint(10, scale="0.0005", unit="m", ref="DF221", doc="s_Ic.")
    ionospheric_per_distance: float = uint(10, scale="0.01", unit="ppm", ref="DF222", doc="s_Id.")


class GpsResidual(Struct, _Residual):
    """One satellite of message 1030."""

    satellite_id: int = uint(6, ref="DF009")

    satellite = GPS_OR_SBAS


class GpsResiduals(Message, number=1030):
    """Standard deviations of what GPS network corrections leave over."""

    gps_time_of_week: int = uint(20, unit="s", ref="DF224")
    station_id: int = uint(12, ref="DF003")
    reference_station_count: int = uint(7, ref="DF223")
    satellite_count = count(5, of="satellites", ref="DF006")
    satellites: tuple[GpsResidual, ...] = repeat(GpsResidual)


class GlonassResidual(Struct, _Residual):
    """One satellite of message 1031."""

    satellite_id: int = uint(6, ref="DF038")

    satellite = named_in("R")


class GlonassResiduals(Message, number=1031):
    """Standard deviations of what GLONASS network corrections leave over."""

    glonass_time_of_day: int = uint(17, unit="s", ref="DF225")
    station_id: int = uint(12, ref="DF003")
    reference_station_count: int = uint(7, ref="DF223")
    satellite_count = count(5, of="satellites", ref="DF035")
    satellites: tuple[GlonassResidual, ...] = repeat(GlonassResidual)


class BeidouResidual(Struct, _Residual):
    """One satellite of message 1303."""

    satellite_id: int = uint(6, ref="DF488")

    satellite = named_in("C")


class BeidouResiduals(Message, number=1303):
    """Standard deviations of what BeiDou network corrections leave over."""

    beidou_time_of_week: int = uint(20, unit="s", ref="DF571")
    station_id: int = uint(12, ref="DF003")
    reference_station_count: int = uint(7, ref="DF223")
    satellite_count = count(5, of="satellites", ref="DF572")
    satellites: tuple[BeidouResidual, ...] = repeat(BeidouResidual)


class GalileoResidual(Struct, _Residual):
    """One satellite of message 1304."""

    satellite_id: int = uint(6, ref="DF252")

    satellite = named_in("E")


class GalileoResiduals(Message, number=1304):
    """Standard deviations of what Galileo network corrections leave over."""

    galileo_time_of_week: int = uint(20, unit="s", ref="DF573")
    station_id: int = uint(12, ref="DF003")
    reference_station_count: int = uint(7, ref="DF223")
    satellite_count = count(5, of="satellites", ref="DF574")
    satellites: tuple[GalileoResidual, ...] = repeat(GalileoResidual)


class QzssResidual(Struct, _Residual):
    """One satellite of message 1305."""

    satellite_id: int = uint(4, ref="DF429")

    satellite = named_in("J")


class QzssResiduals(Message, number=1305):
    """Standard deviations of what QZSS network corrections leave over."""

    qzss_time_of_week: int = uint(20, unit="s", ref="DF575")
    station_id: int = uint(12, ref="DF003")
    reference_station_count: int = uint(7, ref="DF223")
    satellite_count = count(5, of="satellites", ref="DF576")
    satellites: tuple[QzssResidual, ...] = repeat(QzssResidual)


class GpsGradient(Struct):
    """One satellite of message 1034."""

    satellite_id: int = uint(6, ref="DF009")
    iod: int = uint(8, ref="DF071")
    geometric_north: float | None = sint(12, scale="0.01", unit="ppm", missing=-0x800, ref="DF242")
    geometric_east: float | None = sint(12, scale="0.01", unit="ppm", missing=-0x800, ref="DF243")
    ionospheric_north: float | None = sint(
        14, scale="0.01", unit="ppm", missing=-0x2000, ref="DF244"
    )
    ionospheric_east: float | None = sint(
        14, scale="0.01", unit="ppm", missing=-0x2000, ref="DF245"
    )

    satellite = GPS_OR_SBAS


class GpsGradients(Message, number=1034):
    """GPS area correction parameters (FKP)."""

    station_id: int = uint(12, ref="DF003")
    gps_time_of_week: int = uint(20, unit="s", ref="DF240")
    satellite_count = count(5, of="satellites", ref="DF006")
    satellites: tuple[GpsGradient, ...] = repeat(GpsGradient)


class GlonassGradient(GpsGradient):
    """One satellite of message 1035."""

    satellite_id: int = uint(6, ref="DF038")
    iod: int = uint(8, ref="DF392")

    satellite = named_in("R")


class GlonassGradients(Message, number=1035):
    """GLONASS area correction parameters (FKP)."""

    station_id: int = uint(12, ref="DF003")
    glonass_time_of_day: int = uint(17, unit="s", ref="DF241")
    satellite_count = count(5, of="satellites", ref="DF035")
    satellites: tuple[GlonassGradient, ...] = repeat(GlonassGradient)
