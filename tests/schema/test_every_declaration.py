"""Properties of every message that any format declares, and of the sample declarations."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gnsscodec import formats, schema
from gnsscodec.records import REGISTRY
from gnsscodec.testing import messages
from tests.schema import samples
from tests.schema.properties import check_decoders_agree, check_round_trip

formats.import_all_types()
DECLARED = [
    cls
    for layouts in REGISTRY.values()
    for cls in layouts.values()
    if issubclass(cls, schema.Struct) and cls.__module__.startswith("gnsscodec.")
]


def check(cls, data):
    drawn = data.draw(st.lists(messages(cls), min_size=1, max_size=2))
    payloads = []
    for message in drawn:
        check_round_trip(message)
        payload = schema.encode(message)
        cut = data.draw(st.integers(0, len(payload)))
        payloads += [payload, payload[:cut] + data.draw(st.binary(max_size=40))]
    check_decoders_agree(cls, payloads)


@pytest.mark.parametrize("cls", DECLARED, ids=lambda cls: f"{cls.type_name}-{cls.__name__}")
@settings(max_examples=max(6, settings.default.max_examples // 4))
@given(data=st.data())
def test_declared_message(cls, data):
    check(cls, data)


@pytest.mark.parametrize("cls", [*samples.WITHOUT_CONTEXT, samples.Careless])
@settings(max_examples=5 * settings.default.max_examples)
@given(data=st.data())
def test_sample(cls, data):
    check(cls, data)


@given(messages(samples.InContext, context=["G01", "E07"]))
def test_sample_with_context(message):
    check_round_trip(message, context=["G01", "E07"])
