"""Vectors for the checksums and error-correcting codes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from gnsscodec import coding
from gnsscodec.bits import BitString
from gnsscodec.testing.codes import Dice, seeded
from gnsscodec.testing.conformance.vectors import Expected, FieldNotes, Subject, Vector, numbered
from gnsscodec.testing.noise import correctable_errors

if TYPE_CHECKING:
    from numpy.typing import NDArray

#: The reason, the input, the options, and the result: ``None`` if the input must be rejected.
_Case = tuple[str, bytes, Mapping[str, object], Any]
_PAGE = 53


def _random(dice: Dice, size: int) -> bytes:
    return dice(1 << 8 * size).to_bytes(size)


def _unpacked(bits: BitString) -> NDArray[Any]:
    import numpy as np

    return np.unpackbits(np.frombuffer(bytes(bits), np.uint8), count=bits.length)


def _packed(bits: NDArray[Any]) -> BitString:
    import numpy as np

    return BitString.from_bytes(np.packbits(bits).tobytes(), len(bits))


def _byte_strings(dice: Dice) -> Iterator[tuple[str, bytes]]:
    yield "the customary check string", b"123456789"
    yield "zeros, which show the start value", bytes(4)
    yield "ones", b"\xff" * 4
    for bit in range(8):
        yield "a single bit, which shows the bit order", bytes([1 << bit])
    yield "every byte", bytes(range(256))
    for size in (1, 2, 3, 7, 29, 1026):
        yield "bytes chosen by the seed", _random(dice, size)


def _crc24q(dice: Dice) -> Iterator[_Case]:
    for reason, data in _byte_strings(dice):
        yield reason, data, {"bits": 8 * len(data)}, coding.crc24q(data)
    for length in (*range(1, 8), 226, 462):
        bits = BitString(dice(1 << length) | 1, length)
        crc = coding.crc24q_bits(bits.value, length)
        yield "no whole number of bytes", bytes(bits), {"bits": length}, crc


def _crc32(dice: Dice) -> Iterator[_Case]:
    return ((reason, data, {}, coding.crc32(data)) for reason, data in _byte_strings(dice))


def _blocks(dice: Dice) -> Iterator[tuple[str, BitString]]:
    """Each ends in the six zeros that empty the encoder."""
    yield "a single bit, which shows the taps", BitString(0x80, 8)
    yield "zeros", BitString(0, 16)
    yield "ones", BitString(0xFFC0, 16)
    for length in (64, 256, 492):
        yield "bits chosen by the seed", BitString(dice(1 << length - 6) << 6, length)


def _convolutional_encode(dice: Dice) -> Iterator[_Case]:
    for reason, bits in _blocks(dice):
        for invert in (0, 1):
            symbols = coding.convolutional_encode(_unpacked(bits), invert_second=bool(invert))
            options = {"bits": bits.length, "invert_second": invert}
            yield reason, bytes(bits), options, str(_packed(symbols))


def _viterbi_decode(dice: Dice) -> Iterator[_Case]:
    for reason, bits in _blocks(dice):
        for invert in (0, 1):
            symbols = coding.convolutional_encode(_unpacked(bits), invert_second=bool(invert))
            options = {"bits": len(symbols), "invert_second": invert}
            yield f"{reason}; no errors", bytes(_packed(symbols)), options, str(bits)
            burst, scattered = symbols.copy(), symbols.copy()
            burst[dice(len(symbols) - 3) :][:4] ^= 1
            yield f"{reason}; four errors in a row", bytes(_packed(burst)), options, str(bits)
            scattered[correctable_errors(len(symbols), dice)] ^= 1
            yield f"{reason}; scattered errors", bytes(_packed(scattered)), options, str(bits)


def _interleaver(function: Callable[..., NDArray[Any]], dice: Dice) -> Iterator[_Case]:
    for rows, columns in ((8, 123), (8, 30), (2, 4)):
        size = rows * columns
        blocks = [("the second symbol alone", 1 << size - 2)]
        blocks += [("symbols chosen by the seed", dice(1 << size)) for _ in range(3)]
        for reason, value in blocks:
            bits = BitString(value, size)
            result = _packed(function(_unpacked(bits), rows=rows, columns=columns))
            yield reason, bytes(bits), {"rows": rows, "columns": columns}, str(result)


def _gf256_multiply(dice: Dice) -> Iterator[_Case]:
    named = {(128, 2): "the first overflow", (255, 255): "the largest", (255, 1): "by one"}
    named |= {(0, 7): "zero, which has no logarithm", (7, 0): "by zero"}
    chosen = {(dice(256), dice(256)): "chosen by the seed" for _ in range(32)}
    for (a, b), reason in [*named.items(), *chosen.items()]:
        yield reason, bytes([a, b]), {}, coding.gf256_multiply(a, b)


def _reed_solomon_encode(dice: Dice) -> Iterator[_Case]:
    for size in (1, 2, 15, 32):
        pages = [_random(dice, _PAGE) for _ in range(size)]
        for page_id in (33, 255, 34 + dice(221), 1, size):
            page = coding.reed_solomon_encode(pages, page_id)
            yield f"page {page_id} from {size}", b"".join(pages), {"page_id": page_id}, page.hex()


def _reed_solomon_decode(dice: Dice) -> Iterator[_Case]:
    for size in (2, 1, 15, 32):
        pages = [_random(dice, _PAGE) for _ in range(size)]
        usable = [*range(1, size + 1), *range(33, 256)]
        cases = {
            "parity pages only": usable[-size:],
            "the message's own pages, last first": usable[size - 1 :: -1],
            "pages chosen by the seed": [usable.pop(dice(len(usable))) for _ in range(size)],
        }
        if size > 1:
            cases["too few, as one page comes twice"] = [33, *range(33, 32 + size)]
        if size < 32:
            cases["too few, as page 32 is all zeros"] = list(range(32, 32 + size))
        for reason, ids in cases.items():
            data = b"".join(coding.reed_solomon_encode(pages, page_id) for page_id in ids)
            result = None if reason.startswith("too few") else b"".join(pages).hex()
            yield reason, data, {"page_ids": ",".join(map(str, ids))}, result


#: By name: the field that holds the result, the standard, and the cases.
_PRIMITIVES: Mapping[str, tuple[str, str, Callable[[Dice], Iterator[_Case]]]] = {
    "crc24q": ("crc", "HAS SIS ICD, 2.3.3", _crc24q),
    "crc32": ("crc", "RFC 1662", _crc32),
    "convolutional_encode": ("symbols", "HAS SIS ICD, 2.2.1", _convolutional_encode),
    "viterbi_decode": ("bits", "HAS SIS ICD, 2.2.1", _viterbi_decode),
    "interleave": ("symbols", "HAS SIS ICD, 2.2.2", lambda d: _interleaver(coding.interleave, d)),
    "deinterleave": (
        "symbols",
        "HAS SIS ICD, 2.2.2",
        lambda d: _interleaver(coding.deinterleave, d),
    ),
    "gf256_multiply": ("product", "HAS SIS ICD, 6.1", _gf256_multiply),
    "reed_solomon_encode": ("page", "HAS SIS ICD, 6.3", _reed_solomon_encode),
    "reed_solomon_decode": ("message", "HAS SIS ICD, 6.4", _reed_solomon_decode),
}


def _subject(name: str, seed: int) -> Subject:
    type_name, (field, ref, cases) = f"coding.{name}", _PRIMITIVES[name]

    def vectors() -> Iterator[Vector]:
        for reason, data, options, result in cases(seeded(f"{seed} {type_name}")):
            yield Vector(
                input=data.hex(),
                options={key: str(value) for key, value in options.items()},
                expect="reject" if result is None else "accept",
                reason=reason,
                fault="too_few_pages" if result is None else None,
                ref=ref,
                fields={} if result is None else {field: Expected(value=result)},
            )

    subject: Subject = Subject(
        type_name, None, lambda: {field: FieldNotes()}, lambda: numbered(subject, vectors())
    )
    return subject


def subjects(seed: int) -> list[Subject]:
    return [_subject(name, seed) for name in _PRIMITIVES]
