"""``.. asn1-tables:: MODULE`` writes the field table of each ASN.1 type that a module declares."""

import importlib
import inspect

from docutils import nodes
from message_tables import table
from sphinx.util.docutils import SphinxDirective

from gnsscodec.asn1.declaration import Declared
from gnsscodec.asn1.reference import field_table
from gnsscodec.schema.reference import FieldRow


def _section(cls):
    summary = inspect.cleandoc(cls.__doc__ or "").partition("\n\n")[0].replace("``", "")
    shape = cls.shape
    kind = ("Extensible " if shape.extensible else "") + (
        "CHOICE" if shape.is_choice else "SEQUENCE"
    )
    section = nodes.section(ids=[nodes.make_id(f"{cls.__module__}.{cls.__name__}")])
    section += nodes.title(text=cls.__name__)
    section += nodes.paragraph(text=f"{summary} ({' '.join(filter(None, [kind, cls.ref]))})")
    if shape.members:
        section += table(FieldRow._fields, field_table(cls))
    return section


class Asn1Tables(SphinxDirective):
    required_arguments = 1

    def run(self):
        module = importlib.import_module(self.arguments[0])
        sections = [
            _section(cls)
            for name, cls in inspect.getmembers(module, inspect.isclass)
            if issubclass(cls, Declared) and cls.__module__ == module.__name__
            if not name.startswith("_") and not name.endswith("Base")
        ]
        if not sections:
            raise self.error(f"{module.__name__} declares no ASN.1 type")
        return sections


def setup(app):
    app.add_directive("asn1-tables", Asn1Tables)
    return {"parallel_read_safe": True}
