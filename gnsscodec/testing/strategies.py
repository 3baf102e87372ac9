"""Hypothesis strategies that come from the declarations."""

from __future__ import annotations

import functools
from typing import Any, TypeVar

from gnsscodec.errors import MissingExtraError
from gnsscodec.schema import Struct, values
from gnsscodec.schema import nodes as n
from gnsscodec.schema.interpreter import interpret

try:
    import hypothesis
    from hypothesis import strategies as st
except ImportError:
    raise MissingExtraError("hypothesis", "testing") from None

S = TypeVar("S", bound=Struct)

#: Past this many bits, lists stop growing, so that a message fits the smallest envelope.
_BUDGET = 3000


@functools.cache
def _codes(node: n.Node, width: int, over_budget: bool) -> st.SearchStrategy[int]:
    """Codes for one node, leaning on the boundaries and special values."""
    every = st.integers(0, (1 << width) - 1)
    match node:
        case n.Constant(value=int(value)):
            return st.just(value)
        case n.Announcer(role="count"):
            counts = node.valid or range(1 << width)
            few = st.sampled_from(counts[:4])
            return st.just(counts[0]) if over_budget else few | few | st.sampled_from(counts[:32])
        case n.Field(kind=values.Mask()) if width:
            positions = st.sets(st.integers(0, width - 1), max_size=8)
            return positions.map(lambda chosen: sum(1 << width - 1 - bit for bit in chosen))
        case n.Field(valid=range() as valid, kind=kind, parts=()):
            raws = st.sampled_from([valid[0], valid[-1]]) | st.sampled_from(valid)
            return raws.map(kind.code_of) if isinstance(kind, values.Number) else raws
        case n.Field(parts=()) if width:
            return st.sampled_from(node.kind.notable_codes(width)) | every
    return every


class _Drawn:
    """Makes bits up as the interpreter asks for them."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw
        self._position = 0

    def read(self, width: int, node: n.Node, path: str) -> int:
        self._position += width
        return self._draw(_codes(node, width, self._position > _BUDGET))

    def remaining(self, position: int) -> int:
        return -position % 8 + 8 * self._draw(st.sampled_from([0, 0, 0, 1, 2]))


def messages(cls: type[S], *, context: Any = None) -> st.SearchStrategy[S]:
    """Valid messages of one declaration."""

    @st.composite
    def drawn(draw: st.DrawFn) -> Any:
        result = interpret(cls, _Drawn(draw), context=context)
        hypothesis.assume(result.error is None)
        return result.message

    return drawn()
