"""Declares a vendor's RTCM 3 message, and so gets its codec, strategies and test vectors.

    python examples/proprietary_message.py conformance export -o suite --type rtcm3.4050

With arguments this is the ``gnsscodec`` command, which now knows the message.
"""

import sys

from gnsscodec import cli, explain, rtcm3
from gnsscodec.schema import Struct, count, repeat, sint, uint


class Sensor(Struct):
    sensor_id: int = uint(4)
    temperature: float | None = sint(11, scale="0.1", unit="degC", missing=-1024)


class Weather(rtcm3.Message, number=4050, ref="Weather station manual, table 3"):
    station_id: int = uint(12)
    pressure: float = uint(13, scale="0.1", offset=500, unit="hPa")
    sensor_count = count(3, of="sensors")
    sensors: tuple[Sensor, ...] = repeat(Sensor)


if __name__ == "__main__":
    if sys.argv[1:]:
        cli.main()
    sensors = (Sensor(sensor_id=1, temperature=-3.5), Sensor(sensor_id=2, temperature=None))
    print(explain(rtcm3.encode(Weather(station_id=7, pressure=1013.2, sensors=sensors))))
