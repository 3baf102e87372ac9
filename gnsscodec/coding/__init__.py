"""Checksums and error-correcting codes, usable without the rest of the package."""

from gnsscodec.coding.crc import crc24q, crc24q_bits, crc24q_many, crc32

__all__ = ["crc24q", "crc24q_bits", "crc24q_many", "crc32"]
