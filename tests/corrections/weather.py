"""Seeded broadcasts that are full of the events that real ones seldom have."""

import itertools
import random

from gnsscodec import sbas
from gnsscodec.records import Special
from gnsscodec.sbas import dfmc, l1
from tests.corrections import frames


def patchy_grid(seed, latitude, *, polar_bands, share):
    """Before noon, a type 10 and that share of the grid points near a latitude."""
    chance, bands = random.Random(seed), range(11 if polar_bands else 9)
    points = {point for band in bands for point in sbas.IGP_BANDS[band]}

    def value(sound):
        usual = chance.randrange(80) / 8, chance.randrange(15)
        faulty = (1, 15), (Special.DO_NOT_USE, 3)
        return usual if sound else chance.choices([usual, *faulty], [93, 5, 2])[0]

    # gLAB interpolates through a "do not use" at 85 degrees, so those points are all sound.
    near = [point for point in sorted(points) if abs(point[0] - latitude) < 30]
    delays = {point: value(abs(point[0]) == 85) for point in near if chance.random() < share}
    messages = [*frames.grid(delays, bands=bands), frames.parameters(rss_iono=seed % 2 == 0)]
    return frames.broadcast(dict(enumerate(messages, -len(messages))), until=240)


def _slow_messages(seed, chance, prns):
    count = len(prns)
    ageing = frames.ageing(*(chance.choice([0, 3, 9, 12]) for _ in prns))
    while True:
        yield l1.PrnMask(mask=prns, iodp=0)
        yield ageing
        yield frames.parameters(rss_udre=seed % 2 == 0)
        if seed % 3 == 1:
            # gLAB truncates the factors, and turns a triangle that starts in the south.
            yield frames.regions((70, 1, 20, 50, seed % 2), inside=4, outside=7)
        for number, prn in enumerate(prns, 1):
            time_of_day = 43_200 + 16 * chance.randrange(30) if prn % 2 else None
            dx = chance.randrange(-20, 20) / 8
            yield frames.long_term(number, 40 + prn, dx=dx, time_of_day=time_of_day)
        if seed % 3 == 2:
            for number in range(1, count + 1, 2):
                yield frames.covariances(number, min(number + 1, count))


def stormy_l1(seed, prns, until):
    """Up to 13 satellites, with lost messages, outages, alarms, type 6 and a type 0."""
    chance = random.Random(seed)
    slow, counter = _slow_messages(seed, chance, prns), itertools.count()
    messages, iodf = {}, 0

    def udrei():
        return chance.choices([chance.randrange(12), 12, 14, 15], [94, 2, 2, 2])[0]

    for second in range(until):
        if second % 6 == 0:
            iodf = 3 if chance.random() < 0.06 else next(counter) % 3
            entries = [(chance.randrange(-16, 16) / 8, udrei()) for _ in prns]
            messages[second] = frames.fast(*entries, iodf=iodf) if chance.random() < 0.85 else None
        elif second % 6 == 3 and chance.random() < 0.3:
            # After a lost fast correction, this would be for a value that the user does not have.
            if messages[second - 3]:
                messages[second] = frames.integrity(*(udrei() for _ in prns), iodf=iodf)
        else:
            messages[second] = next(slow)
    for start, length in (151, 3), (199, 4), (247, 7):
        messages |= dict.fromkeys(range(start, start + length))
    messages[until - 170] = l1.DoNotUse()
    return frames.broadcast(messages, until)


def stormy_dfmc(seed, ephemerides, until):
    """With lost messages, every kind of DFRECI, and a type 0."""
    chance = random.Random(seed)
    issues = {
        int(each.satellite[1:]) + 74 * (each.satellite[0] == "E"): each.issue_of_data
        for each in ephemerides
    }

    def dfrei():
        return chance.choices([chance.randrange(14), 15], [97, 3])[0]

    def slow_messages():
        while True:
            yield dfmc.SatelliteMask(mask=tuple(sorted(issues)), iodm=0)
            yield frames.dfmc_parameters()
            for slot, iodn in issues.items():
                dx, time = chance.randrange(-20, 20) / 8, 43_200 + 16 * chance.randrange(30)
                yield frames.clock_ephemeris(slot, iodn, dfrei=dfrei(), dx=dx, time_of_day=time)

    slow, messages = slow_messages(), {}
    for second in range(until):
        if second % 6 != 5:
            message = next(slow)
        elif chance.random() < 0.5:
            message = frames.dfrei_values(*(dfrei() for _ in issues))
        else:
            changes = chance.choices(range(4), [60, 20, 18, 2], k=len(issues))
            message = frames.dfrei_changes(*changes, values=[dfrei() for _ in range(7)])
        messages[second] = message if second < 2 or chance.random() < 0.85 else None
    messages[until - 170] = dfmc.DoNotUse()
    return frames.broadcast(messages, until)
