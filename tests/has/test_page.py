import pytest

import gnsscodec
from gnsscodec import DecodeError, EncodeError, has
from gnsscodec.schema.json import to_json
from tests.has.samples import ICD_PAGE
from tests.support import run, run_python


def test_the_page_of_annex_c():
    page = has.decode(ICD_PAGE)
    header = page.status, page.message_type, page.message_id, page.message_size, page.page_id
    assert header == (has.Status.TEST, 1, 15, 15, 55)
    assert list(page.encoded[:4] + page.encoded[-2:]) == [132, 123, 199, 73, 153, 223]
    assert has.encode(page) == ICD_PAGE
    assert has.decode(ICD_PAGE[:60] + bytes([ICD_PAGE[60] | 3])) == page
    assert has.decode(ICD_PAGE[:61]) == has.decode(ICD_PAGE[:62] + b"\xff\xff") == page


def test_every_wrong_bit_is_noticed():
    for bit in range(486):
        with pytest.raises(DecodeError, match=r"has\.page crc at bit 462"):
            has.decode((int.from_bytes(ICD_PAGE) ^ 1 << 511 - bit).to_bytes(64))


@pytest.mark.parametrize(("data", "cause"), [(ICD_PAGE[:60], "not 60"), (bytes(62), "all zeros")])
def test_what_is_no_page(data, cause):
    with pytest.raises(DecodeError, match=cause):
        has.decode(data)


@pytest.mark.parametrize(("reserved", "start"), [(0x3FFF, "fffebcef0c"), (0xAC9, "2b26bcef0c")])
def test_a_dummy_page_is_told_by_its_header_alone(reserved, start):
    dummy = has.DummyPage(reserved=reserved, satellite="E01")
    assert has.encode(dummy).hex().startswith(start)
    assert has.decode(has.encode(dummy)) == dummy.replace(satellite=None)
    assert gnsscodec.from_json(to_json(dummy)) == dummy


def test_a_value_out_of_range_is_refused():
    with pytest.raises(EncodeError, match="message_size"):
        has.encode(has.decode(ICD_PAGE).replace(message_size=33))


def test_explain():
    rows = {row.path: (row.offset, row.raw) for row in has.explain(ICD_PAGE).rows}
    assert (rows["message_size"], rows["page_id"], rows["crc"]) == (
        (25, 14),
        (30, 55),
        (462, 0x4311A4),
    )
    assert run("explain", ICD_PAGE.hex()).output == f"{has.explain(ICD_PAGE)}\n\n"
    damaged = run("explain", ICD_PAGE.hex().replace("de11", "de10"))
    assert damaged.exit_code == 1
    assert "the page says 4311A4" in damaged.output
    assert "not 7 bytes" in str(has.explain(bytes(7)))


def test_reading_a_log_loads_nothing_heavy():
    code = (
        "import sys, gnsscodec; print(len(list(gnsscodec.read('examples/data/has_pages.txt'))),"
        "{'galois', 'numpy', 'bitstring'} & sys.modules.keys())"
    )
    assert run_python("-c", code) == "188 set()\n"
