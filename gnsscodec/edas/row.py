"""A shortcut through the usual stream: one whole and sound unit of RTCM 3 frames after another."""

from __future__ import annotations

import contextlib
import struct
from typing import NamedTuple
from zlib import crc32

from gnsscodec.coding.crc import calculate_crc24q
from gnsscodec.edas.header import HEADER_SIZE, MAX_FRAMES, BodyType
from gnsscodec.rtcm3.frame import CRC, HEADER, PREAMBLE

# The CRC-32, the rest of the control header, and the header of a first frame.
_HEADERS = struct.Struct("<I4sBBB")
_SIZES = tuple(HEADER + 256 * high + CRC for high in range(256))


class Row(NamedTuple):
    """Units of RTCM 3 frames with nothing between them, in which every CRC is good."""

    buffer: bytes
    #: The place of ``buffer[0]`` in the stream.
    offset: int
    #: For each unit, its header after the CRC.
    controls: list[bytes]
    #: Unit ``i`` has the frames from number ``cuts[i]`` up to ``cuts[i + 1]``.
    cuts: list[int]
    #: Where each frame starts in the buffer, and last where the row ends.
    starts: list[int]

    def unit(self, index: int) -> tuple[int, bytes, list[bytes]]:
        """A unit's place in the stream, its header after the CRC, and its frames."""
        buffer, starts = self.buffer, self.starts[self.cuts[index] : self.cuts[index + 1]]
        frames = [buffer[start : frame_end(buffer, start)] for start in starts]
        return self.offset + starts[0] - HEADER_SIZE, self.controls[index], frames


def frame_end(buffer: bytes, start: int) -> int:
    return start + HEADER + ((buffer[start + 1] & 3) << 8 | buffer[start + 2]) + CRC


def take_row(buffer: bytes, start: int, offset: int) -> Row:
    """The row that begins at ``start``, which may be empty."""
    row = Row(buffer, offset, [], [0], [])
    _, _, controls, cuts, starts = row
    size, unpack, rtcm = len(buffer), _HEADERS.unpack_from, BodyType.RTCM.value
    with contextlib.suppress(struct.error, IndexError):
        while True:
            sent, control, preamble, high, low = unpack(buffer, start)
            first = start + HEADER_SIZE
            end = first + _SIZES[high] + low
            if control[0] != rtcm or preamble != PREAMBLE or high > 3 or end > size or not sent:
                break
            frame = buffer[first:end]
            if calculate_crc24q(frame):
                break
            if (crc := crc32(frame)) == sent:
                starts.append(first)
            elif others := _other_frames(buffer, end, crc, sent):
                end = others.pop()
                starts += first, *others
            else:
                break
            controls.append(control)
            cuts.append(len(starts))
            start = end
    starts.append(start)
    return row


def _other_frames(buffer: bytes, start: int, crc: int, sent: int) -> list[int]:
    """The bounds of the good frames that bring ``crc`` to ``sent``, if there are such."""
    bounds = [start]
    while crc != sent:
        end = frame_end(buffer, start)
        frame = buffer[start:end]
        is_good = frame[0] == PREAMBLE and end <= len(buffer) and not calculate_crc24q(frame)
        if not is_good or len(bounds) == MAX_FRAMES:
            return []
        bounds.append(start := end)
        crc = crc32(frame, crc)
    return bounds
