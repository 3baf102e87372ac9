"""Receiver logs made from their makers' layouts, with checksums computed apart from the package."""

import binascii
import struct
import zlib

from gnsscodec import has

WEEK = 2300


def words(data):
    return struct.unpack(f">{len(data) // 4}I", data)


def sbf_block(number, body):
    checked = struct.pack("<HH", number, 8 + len(body)) + body
    return b"$@" + struct.pack("<H", binascii.crc_hqx(checked, 0)) + checked


def sbf(page, prn, second, week=WEEK):
    body = struct.pack("<IH6B16I", 1000 * second, week, prn + 70, 1, 0, 19, 0, 3, *words(page))
    return sbf_block(1 << 13 | 4024, body)


def ubx_frame(kind, payload):
    body, a, b = kind + struct.pack("<H", len(payload)) + payload, 0, 0
    for byte in body:
        a = (a + byte) % 256
        b = (b + a) % 256
    return b"\xb5\x62" + body + bytes([a, b])


def rawx(second, week=WEEK):
    return ubx_frame(b"\x02\x15", struct.pack("<dH6x", second, week))


def sfrbx(system, number, signal, data, frequency=0):
    values = words(data)
    header = bytes([system, number, signal, frequency, len(values), 0, 2, 0])
    return ubx_frame(b"\x02\x13", header + struct.pack(f"<{len(values)}I", *values))


def ubx(page, prn, second):
    return rawx(second - 0.002) + sfrbx(2, prn, 8, page)


def _novatel_crc(data):
    return zlib.crc32(data, 0xFFFFFFFF) ^ 0xFFFFFFFF


def with_novatel_crc(frame):
    return frame + struct.pack("<I", _novatel_crc(frame))


def novatel_log(number, body, second=0, time_status=200):
    fields = number, len(body), time_status, WEEK, 1000 * second
    return with_novatel_crc(b"\xaa\x44\x12\x1c" + struct.pack("<H2xH3xBHI8x", *fields) + body)


def novatel(page, prn, second, **options):
    return novatel_log(2239, struct.pack("<IIHH58s", 9, prn, 0, 0, page), second - 1, **options)


def novatel_line(text):
    return f"#{text}*{_novatel_crc(text.encode()):08x}\r\n".encode()


def novatel_ascii(page, prn, second):
    header = f"GALCNAVRAWPAGEA,COM1,0,50.0,SATTIME,{WEEK},{second - 1}.000,02000000,ec4c,17139"
    return b"[COM1]" + novatel_line(f"{header};9,{prn},0,0,{page[:58].hex()}")


def sbf_named(page, prn, second):
    return f"{second}.000,{WEEK},E{prn:02},Passed,0,GAL_E6BC,0,3,{page.hex(' ', 4)}\n".encode()


def sbf_numbered(page, prn, second):
    return f"{second}000,{WEEK},{prn + 70},1,0,19,{' '.join(map(str, words(page)))}\n".encode()


def pocketsdr(page, prn, second):
    return f"$CNAV,{second}.000,E6B,{prn},{page[:61].hex().upper()}\r\n".encode()


def newer_pocketsdr(page, prn, second):
    return f"$NAV,{second}.000,E{prn:02},E6B,{prn},0,486,{page[:61].hex().upper()}\r\n".encode()


def columns(page, prn, second):
    return f"{WEEK}\t{second:6}\t{prn:3}\t6\t 62\t{page.hex()}\n".encode()


def columns_without_crc(page, prn, second):
    return f"{WEEK} {second} {prn} 58 {page[:58].hex()}\n".encode()


def log(maker, pages):
    """Page n is from satellite n + 1, and ends n + 1 seconds after noon."""
    return b"".join(maker(has.encode(page), n, 43200 + n) for n, page in enumerate(pages, 1))
