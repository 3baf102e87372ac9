from tests import public_api


def test_the_public_api_is_as_recorded():
    recorded, current = public_api.recorded(), public_api.current()
    assert list(public_api.breaks(recorded, current)) == []
    changed = [name for name, tokens in current.items() if tokens != recorded.get(name)]
    assert changed == [], "record the additions with: python -m tests.public_api"


def test_what_counts_as_a_break():
    old = {"f()": ["!0:a", "b"], "g": []}
    assert list(public_api.breaks(old, {"f()": ["0:a", "b", "c"], "g": [], "h": []})) == []
    assert list(public_api.breaks(old, {"f()": ["!0:c", "!b"]})) == [
        "f() lost !0:a",
        "f() needs !0:c",
        "f() needs !b",
        "g is gone",
    ]
