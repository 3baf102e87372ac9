"""What is put together from several messages. Each follows its unit, and writers skip it."""

from __future__ import annotations

from gnsscodec.edas.proprietary import PhaseCentre
from gnsscodec.navigation.glonass import ReceivedString
from gnsscodec.navigation.lnav import ReceivedSubframe
from gnsscodec.records import Record
from gnsscodec.rtcm3 import Observation
from gnsscodec.sbas import ReceivedFrame


class GpsSubframe(ReceivedSubframe, type_name="edas.gps_subframe"):
    """A subframe as one station received it."""

    station_id: int
    #: That of the second in which it ended; ``None`` while the time tags are not calibrated.
    gps_time_of_week: float | None


class GlonassString(ReceivedString, type_name="edas.glonass_string"):
    """A string as one station received it."""

    station_id: int
    #: That of the second in which it ended; ``None`` while the time tags are not calibrated.
    gps_time_of_week: float | None


class GeoFrame(ReceivedFrame, type_name="edas.geo_frame"):
    """An SBAS frame, given once, from the first station that delivered it."""

    station_id: int
    #: That of the second in which it ended; ``None`` while the time tags are not calibrated.
    gps_time_of_week: float | None


class UplinkedFrame(ReceivedFrame, type_name="edas.uplinked_frame"):
    """An SBAS frame that was sent up to a GEO.

    Its ``prn`` is the one that the caller gave, and its times are of the uplink, not of reception.
    """

    origin_address: int
    #: That of its uplink cycle; ``None`` while the time tags are not calibrated.
    gps_time_of_week: float | None


class PhaseCentres(Record, type_name="edas.phase_centres"):
    """The antennas of all the parts of one message 4092."""

    antennas: tuple[PhaseCentre, ...]


def is_derived(record: object) -> bool:
    ours = GpsSubframe | GlonassString | GeoFrame | UplinkedFrame | PhaseCentres | Observation
    return isinstance(record, ours) or str(getattr(record, "type_name", "")).startswith(
        "navigation."
    )
