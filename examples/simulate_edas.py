"""Build an EDAS stream from an RTCM 3 file and an EMS file, and serve it on loopback.

    python examples/simulate_edas.py examples/data/station.rtcm3 examples/data/egnos.ems
    gnsscodec decode tcp://127.0.0.1:3000

With ``--output FILE`` it writes the stream instead, which is how ``data/sample.edas`` was made.
Like EDAS, it sends 1004 and 1010, the station's position as 4092, and the SBAS frames as 4088.
"""

import argparse
import collections
import contextlib
import socket
import sys
import time
from pathlib import Path

import gnsscodec
from gnsscodec import edas, sbas, timescales

DAY, WEEK = 86_400, 604_800


def read_geo_frames(path):
    """By GPS time, the bits of each GEO."""
    frames = collections.defaultdict(dict)
    for record in gnsscodec.read(path):
        is_l1 = isinstance(record, sbas.ReceivedFrame) and record.message.standard == "l1"
        # Message 4088 has no number for a higher PRN.
        if is_l1 and record.gps_time and record.prn in range(120, 144):
            second = record.gps_time.replace(microsecond=0)
            frames[second][record.prn] = sbas.encode_bits(record.message)
    return frames


def read_station(path):
    """By GPS time of week, the observations of that second; and the station's position."""
    epochs, position, second = collections.defaultdict(list), None, None
    for record in gnsscodec.read(path):
        if record.type_name == "rtcm3.1004":
            second = int(record.gps_time_of_week)
        if record.type_name in ("rtcm3.1004", "rtcm3.1010") and second is not None:
            epochs[second].append(record)
        elif record.type_name in ("rtcm3.1005", "rtcm3.1006"):
            position = record
    return epochs, position


def as_edas_sends(message, shift):
    """An observation message, ``shift`` seconds later, without what EDAS does not know."""
    if message.number == 1004:
        changes = {"gps_time_of_week": (message.gps_time_of_week + shift) % WEEK}
    else:
        changes = {
            "glonass_time_of_day": (message.glonass_time_of_day + shift) % DAY,
            # Channel -7 is sent as 0, which in EDAS means "unknown".
            "satellites": tuple(each.replace(frequency_channel=-7) for each in message.satellites),
        }
    return message.replace(station_id=1, more_follow=False, **changes)


def phase_centres(position):
    antenna = edas.PhaseCentre(
        rims_id=1,
        l1_x=position.x,
        l1_y=position.y,
        l1_z=position.z,
        l2_minus_l1_x=0,
        l2_minus_l1_y=0,
        l2_minus_l1_z=0,
    )
    return edas.PhaseCentrePart(part_count=1, part_number=1, antennas=(antenna,))


def build(rtcm_path, ems_path):
    """The bytes of each second that has SBAS frames."""
    frames = read_geo_frames(ems_path)
    epochs, position = read_station(rtcm_path)
    if not frames:
        sys.exit(f"{ems_path} has no L1 frame of PRN 120 to 143")
    if not epochs:
        print(f"{rtcm_path} has no message 1004: the stream has no observations", file=sys.stderr)
    seconds = {int(timescales.to_week(each)[1]): frames[each] for each in sorted(frames)}
    shift = 0
    if epochs and not epochs.keys() & seconds.keys():
        shift = next(iter(seconds)) - next(iter(epochs))
        print(f"The observations are moved by {shift} s to meet the SBAS frames", file=sys.stderr)
    stream = []
    for second, by_prn in seconds.items():
        bits = edas.NavigationBits(
            station_id=1,
            gps_time_of_week=second,
            gps=(),
            glonass=(),
            geo=tuple(edas.GeoBits(prn=prn, raw_data=data) for prn, data in by_prn.items()),
        )
        observations = [as_edas_sends(x, shift) for x in epochs.get((second - shift) % WEEK, ())]
        data = edas.encode(edas.Unit(body_type=edas.BodyType.RTCM, messages=(*observations, bits)))
        if position and len(stream) % 60 == 0:
            data += edas.encode(phase_centres(position))
        stream.append(data)
    return stream


def serve(stream, port, interval):
    """Play the stream from its start to one client after another."""
    with socket.create_server(("127.0.0.1", port)) as listener:
        print(f"tcp://127.0.0.1:{listener.getsockname()[1]}", flush=True)
        while True:
            with listener.accept()[0] as connection, contextlib.suppress(ConnectionError):
                for data in stream:
                    connection.sendall(data)
                    time.sleep(interval)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rtcm", help="a file with messages 1004 and 1010")
    parser.add_argument("ems", help="a file of SBAS frames")
    parser.add_argument("--output", type=Path, help="write this file instead of serving")
    parser.add_argument("--port", type=int, default=3000, help="0 takes any free one")
    parser.add_argument("--interval", type=float, default=1.0, help="seconds between epochs")
    arguments = parser.parse_args()
    try:
        stream = build(arguments.rtcm, arguments.ems)
        if arguments.output:
            arguments.output.write_bytes(b"".join(stream))
        else:
            serve(stream, arguments.port, arguments.interval)
    except (gnsscodec.Error, OSError) as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
