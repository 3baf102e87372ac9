"""The same properties for the samples and for every ASN.1 type that a format declares."""

import random

import pytest
from hypothesis import given

from gnsscodec import asn1, formats
from gnsscodec.asn1.declaration import Declared
from gnsscodec.records import REGISTRY
from gnsscodec.testing import messages
from tests.asn1 import properties, samples

formats.import_all_types()
REGISTERED = [c for named in REGISTRY.values() for c in named.values() if issubclass(c, Declared)]
SAMPLES = [samples.Report, samples.Framed, samples.Empty]


def name(cls):
    return f"{cls.__module__.removeprefix('gnsscodec.')}.{cls.__name__}"


@pytest.mark.parametrize("cls", properties.reachable(*SAMPLES, *REGISTERED), ids=name)
def test_values_survive_and_damage_is_refused_alike(cls):
    rng = random.Random(1)
    for value in properties.random_values(cls, 300 if cls is samples.Report else 3):
        properties.check_value(value)
        properties.check_bytes(cls, properties.damaged(asn1.encode(value), rng))


@given(messages(samples.Report))
def test_the_strategy_gives_valid_values(value):
    properties.check_value(value)
