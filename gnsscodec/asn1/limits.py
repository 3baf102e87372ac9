"""Bounds that keep the cost of decoding in proportion to the input."""

#: The longest encoding that is read or written.
MOST_OCTETS = 65535
#: The upper bound of any SIZE.
MOST_ITEMS = 65535
#: The additions, known or not, of one SEQUENCE, CHOICE or ENUMERATED.
MOST_ADDITIONS = 1024
#: How deep declarations may nest. They cannot be recursive.
MOST_LEVELS = 24
#: The alternatives or values before an extension marker.
MOST_IN_ROOT = 128
#: How deep lists may nest with no SEQUENCE between them.
MOST_LIST_LEVELS = 4
#: The contents of one REAL or OBJECT IDENTIFIER.
MOST_CONTENT_OCTETS = 127
