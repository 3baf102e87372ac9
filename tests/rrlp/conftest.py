import pytest

from tests.asn1 import oracle
from tests.support import shared_file


@pytest.fixture(scope="session")
def their_pdu(tmp_path_factory):
    """pycrate's PDU type for a layout."""
    compiled = {}

    def find(layout):
        if layout == "published":
            from pycrate_asn1dir import RRLP

            return RRLP.RRLP_messages.PDU
        if not compiled:
            text = shared_file("../specs/rrlp-ganss-draft.asn").read_text(encoding="utf-8")
            compiled.update(oracle.compile_module(text, tmp_path_factory.mktemp("draft")))
        return compiled["RRLP_GANSS_Draft"].PDU

    return find
