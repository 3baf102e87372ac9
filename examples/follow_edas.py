"""Print the SBAS messages and the events of a live EDAS stream, with asyncio.

    python examples/follow_edas.py HOST PORT

Without an account, start ``simulate_edas.py`` and give 127.0.0.1 and 3000.
"""

import argparse
import asyncio
import sys

from gnsscodec import edas, net


async def follow(host, port, retries):
    async for record in net.EdasClient(host, port, retries=retries):
        match record:
            case edas.GeoFrame(prn=prn, gps_time_of_week=seconds, message=message):
                print(f"{seconds:.0f} PRN {prn} {message.type_name}", flush=True)
            case net.EdasStatus(quota=quota, no_data=no_data):
                print(f"quota {quota.name}, {'no data' if no_data else 'data flows'}", flush=True)
            case net.ConnectionEvent(state=state, address=address):
                print(f"{address} {state}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("host")
    parser.add_argument("port", type=int)
    parser.add_argument("--retries", type=int, help="the default is without end")
    arguments = parser.parse_args()
    try:
        asyncio.run(follow(arguments.host, arguments.port, arguments.retries))
    except net.ConnectionFailedError as error:
        sys.exit(f"Error: {error}")
