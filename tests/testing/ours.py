"""Our own public decoders behind the line protocol. Run it, or call ``answer``.

They share neither the interpreter nor the envelopes with the code that makes the vectors.
"""

import json
import sys

import numpy as np

from gnsscodec import DecodeError, asn1, coding, edas, formats, has, rtcm3, sbas, to_json
from gnsscodec.navigation import glonass, lnav
from gnsscodec.records import REGISTRY

formats.import_all_types()


def decode(type_name, data, options):
    layout = options.get("layout")
    cls = REGISTRY[type_name][layout]
    if cls is edas.Unit:
        return edas.decode(data)
    if issubclass(cls, rtcm3.Message):
        return rtcm3.decode(data, messages=[cls])
    if issubclass(cls, sbas.Message):
        return sbas.decode(data, standard=cls.standard, dfmc_layout=layout or "B")
    if cls is has.Mt1:
        earlier = options.get("earlier")
        mask = earlier and has.decode_message(bytes.fromhex(earlier)).mask
        return has.decode_message(data, mask=mask)
    if type_name == "has.page":
        return has.decode(data)
    if issubclass(cls, lnav.Subframe):
        return lnav.decode(data)
    if issubclass(cls, glonass.String):
        return glonass.decode(data, frame={"almanac": 1, "frame_5": 5}.get(layout))
    return asn1.decode(cls, data)


def _bits(data, options):
    return np.unpackbits(
        np.frombuffer(data, np.uint8), count=int(options.get("bits", 8 * len(data)))
    )


def _hex(bits):
    return np.packbits(bits).tobytes().hex() + (f"/{len(bits)}" if len(bits) % 8 else "")


def _pages(data):
    return [data[start : start + 53] for start in range(0, len(data), 53)]


def primitive(name, data, options):
    function = getattr(coding, name)
    match name:
        case "crc24q":
            length = int(options["bits"])
            return {"crc": coding.crc24q_bits(int.from_bytes(data) >> -length % 8, length)}
        case "crc32":
            return {"crc": function(data)}
        case "convolutional_encode" | "viterbi_decode":
            result = function(_bits(data, options), invert_second=options["invert_second"] == "1")
            return {"bits" if name == "viterbi_decode" else "symbols": _hex(result)}
        case "interleave" | "deinterleave":
            block = {key: int(value) for key, value in options.items()}
            return {"symbols": _hex(function(_bits(data, {}), **block))}
        case "gf256_multiply":
            return {"product": function(*data)}
        case "reed_solomon_encode":
            return {"page": function(_pages(data), int(options["page_id"])).hex()}
    ids = list(map(int, options["page_ids"].split(",")))
    pages = function(dict(zip(ids, _pages(data), strict=True)), len(ids))
    return {"message": b"".join(pages).hex()}


def answer(type_name, data, options):
    try:
        if type_name.startswith("coding."):
            values = primitive(type_name.removeprefix("coding."), data, options)
        else:
            message = decode(type_name, data, options)
            assert type(message) is REGISTRY[type_name][options.get("layout")]
            values = json.loads(to_json(message))
    except DecodeError as error:
        return {"status": "rejected", "reason": str(error)}
    return {"status": "accepted", "values": values}


if __name__ == "__main__":
    for line in sys.stdin:
        number, type_name, data, *words = line.split()
        reply = answer(type_name, bytes.fromhex(data), dict(word.split("=") for word in words))
        print(json.dumps({"id": int(number), **reply}), flush=True)
