"""Turn navigation files into RRLP assistance data, split into PDUs that GSM can carry.

    python examples/rrlp_assistance.py 2020-06-25T12:00 brdc.rnx almanac.alm > assistance.hex
    gnsscodec decode --format rrlp assistance.hex

The time is GPS time. The files may be RINEX, YUMA, or anything else with ephemerides or almanacs.
"""

import argparse
import datetime
import sys

import gnsscodec
from gnsscodec import rrlp


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("gps_time", type=datetime.datetime.fromisoformat)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--layout", choices=["published", "draft"], default="published")
    arguments = parser.parse_args()
    try:
        records = [record for file in arguments.files for record in gnsscodec.read(file)]
        pdus = rrlp.assistance_pdus(records, arguments.gps_time, layout=arguments.layout)
    except (OSError, ValueError) as error:
        sys.exit(str(error))
    for pdu in pdus:
        print(rrlp.encode(pdu).hex())


if __name__ == "__main__":
    main()
