"""``.. message-tables:: GLOB`` writes the field table of each declared type that matches."""

import fnmatch
import inspect

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from gnsscodec import formats
from gnsscodec.records import REGISTRY
from gnsscodec.schema import Struct
from gnsscodec.schema.reference import FieldRow, field_table
from gnsscodec.summary import natural_order


def _row(cells):
    return nodes.row("", *(nodes.entry("", nodes.paragraph(text=cell)) for cell in cells))


def table(headings, rows):
    group = nodes.tgroup(cols=len(headings))
    group.extend(nodes.colspec(colwidth=1) for _ in headings)
    group += nodes.thead("", _row(name.capitalize() for name in headings))
    group += nodes.tbody("", *map(_row, rows))
    return nodes.table("", group, classes=["colwidths-auto"])


class MessageTables(SphinxDirective):
    required_arguments = 1

    def run(self):
        formats.import_all_types()
        sections = []
        for name in sorted(fnmatch.filter(REGISTRY, self.arguments[0]), key=natural_order):
            for layout, cls in REGISTRY[name].items():
                if not issubclass(cls, Struct):
                    continue
                title = f"{name}, layout {layout}" if layout else name
                summary = inspect.cleandoc(cls.__doc__ or "").partition("\n\n")[0].replace("``", "")
                about = nodes.paragraph("", "", nodes.literal(text=cls.__name__))
                about += nodes.Text(f": {summary}" + (f" ({cls.ref})" if cls.ref else ""))
                section = nodes.section(ids=[nodes.make_id(title)])
                section += [
                    nodes.title(text=title),
                    about,
                    table(FieldRow._fields, field_table(cls)),
                ]
                sections.append(section)
        if not sections:
            raise self.error(f"no declared type matches {self.arguments[0]}")
        return sections


def setup(app):
    app.add_directive("message-tables", MessageTables)
    return {"parallel_read_safe": True}
