"""Print the GPS L1 C/N0 that a receiver sends on a serial port. It needs pyserial.

Usage: python rtcm3_from_serial.py PORT [BAUD]

PORT is a device such as /dev/ttyACM0 or COM3, or any address that pyserial takes.
"""

import contextlib
import sys

import serial

from gnsscodec import rtcm3


def records_from(port):
    framer = rtcm3.Framer(observations=True)
    with contextlib.suppress(serial.SerialException):  # The receiver was unplugged.
        while True:
            # An empty result is a time-out, not the end of the stream.
            yield from framer.feed(port.read(port.in_waiting or 1))
    yield from framer.close()


def main(address, baud=115_200):
    with serial.serial_for_url(address, int(baud), timeout=1) as port:
        for record in records_from(port):
            match record:
                case rtcm3.Observation(signal="1C", satellite=name) if name.startswith("G"):
                    print(record.gps_time_of_week, name, record.cnr, flush=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    with contextlib.suppress(KeyboardInterrupt):
        main(*sys.argv[1:])
