"""From the messages of a stream to the subframes, strings, frames and lists that they carry."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Generic, NamedTuple, TypeVar

import msgspec

from gnsscodec import sbas
from gnsscodec.bits import BitString
from gnsscodec.edas.annex_a import NavigationCorrection, ReceiverMeasurements
from gnsscodec.edas.bitstreams import GeoStream, GlonassStream, GpsStream
from gnsscodec.edas.derived import (
    GeoFrame,
    GlonassString,
    GpsSubframe,
    PhaseCentres,
    UplinkedFrame,
)
from gnsscodec.edas.proprietary import NavigationBits, NlesFeedback, PhaseCentrePart
from gnsscodec.edas.timing import Calendar, TagClock, elapsed
from gnsscodec.errors import DecodeError, FormatError
from gnsscodec.navigation import GlonassEphemeris, glonass, lnav
from gnsscodec.records import Damage, Record
from gnsscodec.timescales import SECONDS_PER_WEEK

S = TypeVar("S")

#: The messages from which something is derived.
CARRIERS = (
    NavigationBits,
    NlesFeedback,
    PhaseCentrePart,
    ReceiverMeasurements,
    NavigationCorrection,
)

#: Pairs of station and satellite that are followed for each system. EGNOS has a few thousand.
_MOST_TRACKS = 8192
#: GEO frames that are remembered, so that none is given twice: an hour of four GEOs.
_MOST_FRAMES = 16384


class _Stamp(NamedTuple):
    """Where and when a piece was received."""

    source: int
    #: A time of week, or the time tag of Service Level 0.
    seconds: float
    is_time_tag: bool
    #: The place of its unit in the input.
    offset: int | None


@dataclass
class _Track(Generic[S]):
    stream: S
    seconds: float = math.nan
    piece: int = -1


def _remember(memory: dict[Any, Any], key: Hashable, value: Any, most: int) -> None:
    memory[key] = value
    if len(memory) > most:
        del memory[next(iter(memory))]


class _Tracks(Generic[S]):
    """A bit stream for each station and satellite."""

    def __init__(self, new_stream: Callable[[], S]) -> None:
        self._new_stream = new_stream
        self.tracks: dict[tuple[int, bool, int], _Track[S]] = {}

    def advance(self, stamp: _Stamp, number: int, piece: int) -> tuple[S | None, bool]:
        """The stream for a piece (``None`` for a mere repeat), and whether a gap precedes it."""
        key = stamp.source, stamp.is_time_tag, number
        if (track := self.tracks.get(key)) is None:
            _remember(self.tracks, key, track := _Track(self._new_stream()), _MOST_TRACKS)
        step = elapsed(track.seconds, stamp.seconds)
        if step == 0 and piece == track.piece:
            return None, False
        track.seconds, track.piece = stamp.seconds, piece
        return track.stream, not 0.5 < step < 1.5


class _Repeats:
    """Tells whether a GEO frame has come before, from another source."""

    def __init__(self) -> None:
        self._sources: dict[tuple[int, int, int], set[int]] = {}

    def is_new(self, geo: int, frame: int, seconds: float, source: int) -> bool:
        # Stations may differ by a second or two. A GEO cannot repeat itself within three, since
        # its preamble changes; and what one source gives for two seconds is two frames.
        second = round(seconds)
        for step in (0, -1, 1, -2, 2):
            sources = self._sources.get((geo, frame, (second + step) % SECONDS_PER_WEEK))
            if sources and (not step or source not in sources):
                sources.add(source)
                return False
        _remember(self._sources, (geo, frame, second % SECONDS_PER_WEEK), {source}, _MOST_FRAMES)
        return True


def _report(reason: str, offset: int | None) -> Damage:
    return Damage(data=b"", reason=reason, offset=offset)


class Reassembler:
    """Takes the messages of one stream in order, and gives what each completes."""

    def __init__(
        self,
        reference_time: datetime | None = None,
        prn: int | None = None,
        time_tag_epoch: datetime | None = None,
    ) -> None:
        if prn is not None and prn not in range(120, 159):
            raise FormatError(f"the PRN {prn!r} is no GEO's: those are 120 to 158")
        self._prn = prn
        self._calendar = Calendar(reference_time)
        self._tags = TagClock(self._calendar, reference_time, time_tag_epoch)
        self._gps = _Tracks(GpsStream)
        self._glonass: _Tracks[GlonassStream[_Stamp]] = _Tracks(GlonassStream)
        self._geo: _Tracks[GeoStream[_Stamp]] = _Tracks(GeoStream)
        self._lnav_assembler = lnav.Assembler(reference_time)
        self._glonass_assembler = glonass.Assembler(reference_time)
        self._sbas = sbas.StreamDecoder()
        # A frame's broadcast is no repeat of its uplink.
        self._received, self._uplinked = _Repeats(), _Repeats()
        self._parts: list[PhaseCentrePart] = []
        self._last_uplink: tuple[_Stamp, BitString] | None = None
        self._told_of_two_geos = False

    def add(self, message: Record, offset: int | None = None) -> list[Record]:
        """``offset`` is the message's place in the input, for reports."""
        if isinstance(message, NavigationBits):
            return list(self._navigation_bits(message, offset))
        if isinstance(message, NlesFeedback):
            stamp = _Stamp(message.origin_address, message.gps_time_of_week, False, offset)
            return list(self._uplinks(message.uplinks, stamp))
        if isinstance(message, PhaseCentrePart):
            return self._phase_centres(message)
        if not isinstance(message, ReceiverMeasurements | NavigationCorrection):
            return []
        if not math.isfinite(message.time_tag):
            return []
        stamp = _Stamp(message.origin_address, message.time_tag, True, offset)
        if isinstance(message, NavigationCorrection):
            return list(self._uplinks(message.uplinks, stamp))
        return list(self._measurements(message, stamp))

    def close(self) -> list[Record]:
        """What was held back for the next second's bits."""
        return [
            record
            for (_, _, prn), track in self._geo.tracks.items()
            for record in self._geo_frames(prn, track.stream.interrupt())
        ]

    def _navigation_bits(self, message: NavigationBits, offset: int | None) -> Iterator[Record]:
        stamp = _Stamp(message.station_id, message.gps_time_of_week, False, offset)
        for gps in message.gps:
            yield from self._gps_piece(gps.prn, gps.raw_data.value, stamp)
        for glo in message.glonass:
            yield from self._glonass_piece(glo.slot, glo.raw_data.value, stamp)
        for geo in message.geo:
            yield from self._geo_piece(geo.prn, geo.raw_data.value, stamp)

    def _measurements(self, message: ReceiverMeasurements, stamp: _Stamp) -> Iterator[Record]:
        for gps in message.gps:
            if gps.valid.raw_data:
                yield from self._gps_piece(gps.prn, gps.raw_data.value, stamp)
        for glo in message.glonass:
            if glo.valid.raw_data and glo.slot:
                yield from self._glonass_piece(glo.slot, glo.raw_data.value, stamp)
        for geo in message.geo:
            if geo.valid.raw_data:
                yield from self._geo_piece(geo.prn, geo.raw_data.value, stamp)

    def _times(self, stamp: _Stamp) -> tuple[float | None, datetime | None]:
        if stamp.is_time_tag:
            return self._tags.times(stamp.seconds)
        return stamp.seconds, self._calendar.gps_time(stamp.seconds)

    def _calibrate(self, stamp: _Stamp, prn: int, subframe: BitString) -> list[Record]:
        moved = self._tags.calibrate(stamp.seconds, lnav.decode(subframe).gps_time_of_week)
        reason = f"its subframe moves the time of the tags by {moved:+} s from here on"
        return [_report(f"station {stamp.source}, G{prn:02}: {reason}", stamp.offset)] * bool(moved)

    def _gps_piece(self, prn: int, piece: int, stamp: _Stamp) -> list[Record]:
        if not 1 <= prn <= 37:
            return []
        stream, after_gap = self._gps.advance(stamp, prn, piece)
        if stream and after_gap:
            stream.interrupt()
        if not stream or (subframe := stream.add(piece)) is None:
            return []
        bits = BitString(subframe, 300)
        try:
            reports = self._calibrate(stamp, prn, bits) if stamp.is_time_tag else []
            seconds, time = self._times(stamp)
            received, *completed = self._lnav_assembler.add(f"G{prn:02}", time, bits)
        except DecodeError as error:
            return [_report(f"station {stamp.source}, G{prn:02}: {error}", stamp.offset)]
        fields = msgspec.structs.asdict(received)
        return [
            *reports,
            GpsSubframe(**fields, station_id=stamp.source, gps_time_of_week=seconds),
            *completed,
        ]

    def _glonass_piece(self, slot: int, piece: int, latest: _Stamp) -> Iterator[Record]:
        if not 1 <= slot <= 32:
            return
        stream, after_gap = self._glonass.advance(latest, slot, piece)
        if stream and after_gap:
            stream.interrupt()
        for string, stamp in stream.add(piece, latest) if stream else ():
            seconds, time = self._times(stamp)
            try:
                received, *completed = self._glonass_assembler.add(
                    f"R{slot:02}", time, BitString(string, 85), receiver=stamp.source
                )
            except DecodeError as error:
                yield _report(f"station {stamp.source}, R{slot:02}: {error}", stamp.offset)
                continue
            fields = msgspec.structs.asdict(received)
            yield GlonassString(**fields, station_id=stamp.source, gps_time_of_week=seconds)
            for record in completed:
                # Of all that EDAS carries, only GLONASS tells the date in full.
                if isinstance(record, GlonassEphemeris):
                    self._calendar.suggest(record.utc_time)
                yield record

    def _geo_piece(self, prn: int, piece: int, stamp: _Stamp) -> Iterator[Record]:
        # No broadcast has 250 zeros in a row: they stand for bits that were not received.
        if not 120 <= prn <= 158 or not piece:
            return
        stream, after_gap = self._geo.advance(stamp, prn, piece)
        if stream and after_gap:
            yield from self._geo_frames(prn, stream.interrupt())
        if stream:
            yield from self._geo_frames(prn, stream.add(piece, stamp))

    def _geo_frames(self, prn: int, frames: Iterable[tuple[int, _Stamp]]) -> Iterator[Record]:
        for frame, stamp in frames:
            if not self._received.is_new(prn, frame, stamp.seconds, stamp.source):
                continue
            seconds, time = self._times(stamp)
            message = self._sbas.decode(BitString(frame, 250), band="L1")
            if isinstance(message, sbas.BadFrame):
                yield _report(f"station {stamp.source}, PRN {prn}: {message.reason}", stamp.offset)
            yield GeoFrame(
                prn=prn,
                gps_time=time,
                band="L1",
                message=message,
                station_id=stamp.source,
                gps_time_of_week=seconds,
            )

    def _uplinks(self, cycles: tuple[BitString | None, ...], latest: _Stamp) -> Iterator[Record]:
        address = latest.source
        if self._prn and cycles[0] and self._is_for_another_geo(cycles[0], latest):
            reason = f"uplink station {address} serves another GEO than the one before it"
            yield _report(f"{reason}, so PRN {self._prn} is wrong for one of them", latest.offset)
        for age, frame in reversed(list(enumerate(cycles))):
            seconds = latest.seconds - age
            seconds += SECONDS_PER_WEEK * (seconds < 0 and not latest.is_time_tag)
            if not frame or not self._uplinked.is_new(
                self._prn or address, frame.value, seconds, address
            ):
                continue
            time_of_week, time = self._times(latest._replace(seconds=seconds))
            message = self._sbas.decode(frame, band="L1")
            if isinstance(message, sbas.BadFrame):
                yield _report(f"uplink station {address}: {message.reason}", latest.offset)
            yield UplinkedFrame(
                prn=self._prn,
                gps_time=time,
                band="L1",
                message=message,
                origin_address=address,
                gps_time_of_week=time_of_week,
            )

    def _is_for_another_geo(self, frame: BitString, stamp: _Stamp) -> bool:
        """True once: when two stations first uplink different frames in one cycle."""
        last, self._last_uplink = self._last_uplink, (stamp, frame)
        if last is None or self._told_of_two_geos:
            return False
        same_cycle = abs(elapsed(last[0].seconds, stamp.seconds)) < 0.5
        self._told_of_two_geos = same_cycle and last[0].source != stamp.source and last[1] != frame
        return self._told_of_two_geos

    def _phase_centres(self, part: PhaseCentrePart) -> list[Record]:
        # The manual does not say whether the first part is 0 or 1.
        last = self._parts[-1] if self._parts else None
        if last and (last.part_count, last.part_number + 1) == (part.part_count, part.part_number):
            self._parts.append(part)
        else:
            self._parts = [part] if part.part_number <= 1 else []
        if not self._parts or len(self._parts) != part.part_count:
            return []
        parts, self._parts = self._parts, []
        return [PhaseCentres(antennas=tuple(x for each in parts for x in each.antennas))]
