import datetime
import pickle
import random

import pytest

from gnsscodec import BitString, Damage, has
from tests.has.samples import MASK, NOON, clock_message, orbit_message, pages_of

FIRST, SECOND = orbit_message(0), orbit_message(50)


def assemble(*groups, **options):
    assembler = has.Assembler(**options)
    return [record for pages in groups for page in pages for record in assembler.feed(page)]


def outcome(*groups):
    """For each record, a message's time of hour or else "report"."""
    return ["report" if isinstance(r, Damage) else r.time_of_hour for r in assemble(*groups)]


@pytest.mark.parametrize("at", [None, 100])
def test_interleaved_and_repeated_pages_give_each_message_once(at):
    sent = [orbit_message(n) for n in range(32)]
    pages = [p for n, m in enumerate(sent) for p in pages_of(m, [2, 9, 40, 41, 255], n, at=at)]
    pages = 2 * pages + 20 * [has.DummyPage()]
    random.Random(1).shuffle(pages)
    got = sorted(assemble(pages), key=lambda message: message.message_id)
    assert list(map(has.encode, got)) == list(map(has.encode, sent))


@pytest.mark.parametrize(("at", "expected"), [(150, [0]), (151, []), (-151, [])])
def test_the_time_out_runs_from_the_first_page(at, expected):
    groups = pages_of(FIRST, [40], at=0), pages_of(FIRST, [41], at=90), pages_of(FIRST, [42], at=at)
    assert outcome(*groups) == expected
    own_clock = [pages_of(FIRST, [n], receiver_seconds=t) for n, t in [(1, 0), (2, 9), (3, at)]]
    assert outcome(*own_clock) == expected


def test_an_id_is_free_again_after_the_time_out():
    first, second = pages_of(FIRST, [40, 41, 42], at=1), pages_of(SECOND, [43, 44, 45], at=240)
    assert outcome(first, second) == [0, 50]
    assert outcome(first[:2], second) == [50]


def test_without_time_later_messages_stand_for_the_time_out():
    others = [pages_of(FIRST, [1, 2, 3], n) for n in range(6, 22)]
    for old in [40, 41], [40, 41, 42]:
        records = assemble(pages_of(FIRST, old), *others, pages_of(SECOND, [43, 44, 45]))
        assert has.encode(records[-1]) == has.encode(SECOND)
        assert not any(isinstance(record, Damage) for record in records)


@pytest.mark.parametrize("page_ids", [[1, 2, 3], [50, 51, 52]])
def test_an_id_that_is_used_again_early_is_reported_and_delivered(page_ids):
    assert outcome(pages_of(FIRST, [1, 2, 3]), pages_of(SECOND, page_ids)) == [0, "report", 50]


def test_another_size_or_other_bytes_start_anew():
    assert outcome(pages_of(FIRST, [40, 41]), pages_of(clock_message(), [42])) == [7]
    assert outcome(pages_of(FIRST, [40, 41]), pages_of(SECOND, [41, 42, 43])) == ["report", 50]


def test_a_wrong_surplus_page_is_reported_and_spoils_nothing():
    wrong = pages_of(FIRST, [60], encoded=bytes(53))
    assert outcome(pages_of(FIRST, [1, 2, 3]), wrong, pages_of(FIRST, range(70, 80))) == [
        0,
        "report",
    ]


def test_surplus_pages_expose_a_wrong_message():
    wrong = pages_of(FIRST, [2], encoded=bytes(53))
    records = assemble(pages_of(FIRST, [1, 3]), wrong, pages_of(FIRST, range(70, 80)))
    assert [type(record) for record in records] == [has.Mt1, Damage, has.Mt1]
    assert "contradicts" in records[1].reason
    assert has.encode(records[2]) == has.encode(FIRST)


@pytest.mark.parametrize("change", [{"page_id": 0}, {"page_id": 4}, {"status": has.Status(2)}])
def test_a_page_that_cannot_be_used_is_reported(change):
    assert outcome(pages_of(FIRST, [1, 2]), pages_of(FIRST, [3], **change)) == ["report"]


def test_do_not_use_discards_pages_and_masks():
    stop = pages_of(SECOND, [1, 2, 3], 9, at=60, status=has.Status.DO_NOT_USE)
    records = assemble(
        pages_of(FIRST, [1, 2, 3], at=1),
        pages_of(SECOND, [1, 2], 6, at=51),
        stop,
        pages_of(SECOND, [1, 2, 3], 8, at=60),
        pages_of(SECOND, [3], 6, at=61),
        pages_of(clock_message(57), [1], 7, at=62),
    )
    assert [type(record) for record in records] == [has.Mt1, Damage, has.Undecoded]
    assert "do not use" in records[1].reason


def test_one_page_in_test_mode_marks_the_message():
    [message] = assemble(pages_of(FIRST, [1], status=has.Status.TEST), pages_of(FIRST, [2, 3]))
    assert message.status is has.Status.TEST


def test_a_message_without_its_mask_is_kept_and_can_be_decoded_later():
    [kept] = assemble(pages_of(clock_message(), [99], at=8))
    assert (kept.type_name, kept.mask_missing, kept.mask_id) == ("has.mt1", True, 1)
    assert kept.gps_time == NOON.replace(second=7)
    assert has.decode_message(kept.undecoded, mask=MASK) == clock_message()
    assert has.to_pages(kept, [99]) == pages_of(clock_message(), [99])


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize(("age", "kind"), [(1800, has.Mt1), (1801, has.Undecoded)])
def test_a_mask_lasts_30_minutes(timed, age, kind):
    first = pages_of(FIRST, [1, 2, 3], at=0 if timed else None)
    later = pages_of(clock_message(age), [1], 6, at=age if timed else None)
    assert type(assemble(first, later)[-1]) is kind


def test_iods_belong_to_a_mask_and_an_iod_set_together():
    other = has.Mask.of({name: [] for name in MASK.satellites})
    sent = [
        FIRST,
        orbit_message(iod_set_id=3, iod=78),
        *(clock_message(iod_set_id=n) for n in (2, 3, 4)),
        orbit_message(mask=other, iod_set_id=9),
        clock_message(iod_set_id=2),
    ]
    records = assemble(*(pages_of(message, [40, 41, 42], n) for n, message in enumerate(sent)))
    assert [record.iods.get("E07") for record in records] == [77, 78, 77, 78, None, 77, None]


def test_a_wrong_mask_is_reported():
    smaller = orbit_message(mask=has.Mask.of({"G01": [], "E01": []}))
    *_, report, message = assemble(pages_of(smaller, [1]), pages_of(clock_message(), [1], 6))
    assert "not the padding" in report.reason
    assert message.trailing


def test_a_suspect_message_defines_nothing_for_later_ones():
    suspect = FIRST.replace(trailing=BitString(0xFF, 8))
    report, _, clocks = assemble(pages_of(suspect, [1, 2, 3]), pages_of(clock_message(), [1], 6))
    assert "not the padding" in report.reason
    assert clocks.mask_missing


def test_reserved_types_and_malformed_messages_keep_their_bytes():
    [other] = assemble(pages_of(FIRST, [1, 2, 3], message_type=2))
    assert (other.type_name, other.undecoded) == ("has.mt2", has.encode(FIRST))
    assert has.explain(other).rows[0].path == "undecoded"
    report, kept = assemble(pages_of(clock_message(), [1], encoded=b"\xff" * 53))
    assert "has.mt1 time_of_hour" in report.reason
    assert (kept.undecoded, kept.mask_missing) == (b"\xff" * 53, False)


@pytest.mark.parametrize(
    ("time_of_hour", "at", "expected"),
    [(0, 0, 0), (3597, 2, -3), (3590, 3599.9, 3590), (10, 8, 10), (100, 8, -3500)],
)
def test_the_hour_comes_from_the_time_of_reception(time_of_hour, at, expected):
    [message] = assemble(pages_of(clock_message(time_of_hour), [1], at=at))
    assert message.gps_time == NOON + datetime.timedelta(seconds=expected)


def test_a_reference_time_follows_the_data_over_hours():
    seconds = [-1700, 0, 1500, 3000, 4500]
    groups = [pages_of(clock_message(t % 3600), [1], n) for n, t in enumerate(seconds)]
    assert {record.gps_time for record in assemble(*groups)} == {None}
    got = assemble(*groups, reference_time=NOON)
    assert [(record.gps_time - NOON).total_seconds() for record in got] == seconds
    groups = [pages_of(clock_message(t % 3600), [1], receiver_seconds=t) for t in (5, 9000)]
    assert (assemble(*groups, reference_time=NOON)[1].gps_time - NOON).total_seconds() == 9000


def test_memory_is_bounded():
    assembler, chance, sizes = has.Assembler(), random.Random(2), []
    for _ in range(2):
        for _ in range(3000):
            header = {"message_id": chance.randrange(32), "page_id": chance.randrange(33, 256)}
            page = {"status": has.Status.TEST, "message_type": 2, "message_size": 2, **header}
            assembler.feed(has.Page(encoded=chance.randbytes(53), **page))
        sizes.append(len(pickle.dumps(assembler)))
    assert max(sizes) < 32 * 5000
