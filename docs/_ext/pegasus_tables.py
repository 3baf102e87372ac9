"""``.. pegasus-tables:: DIALECT`` writes the columns of each PEGASUS table of that dialect."""

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from gnsscodec.files.pegasus import TABLES

_HEADINGS = ("Column", "Type", "Unit", "Minimum", "Maximum", "Meaning")
_TYPES = {int: "integer", float: "real", str: "text"}


def _rows(table):
    families = {}
    for name, spec in table.specs.items():
        families.setdefault(spec.family or name, []).append(spec.column)
    for columns in families.values():
        first, last = columns[0], columns[-1]
        limits = (
            "" if limit is None else f"{limit:.10g}" for limit in (first.minimum, first.maximum)
        )
        name = first.name if first is last else f"{first.name} to {last.name}"
        yield name, _TYPES[first.type], first.unit or "", *limits, first.meaning


def _list_table(table):
    rows = ("   * - " + "\n     - ".join(row) for row in (_HEADINGS, *_rows(table)))
    return ".. list-table::\n   :header-rows: 1\n\n" + "\n".join(rows)


class PegasusTables(SphinxDirective):
    required_arguments = 1

    def run(self):
        sections = []
        for table in TABLES.values():
            if table.dialect == self.arguments[0]:
                section = nodes.section(ids=[nodes.make_id(f"pegasus {table.name}")])
                section += nodes.title(text=f"{table.extension} (pegasus.{table.name})")
                section += self.parse_text_to_nodes(f"{table.summary}\n\n{_list_table(table)}")
                sections.append(section)
        if not sections:
            raise self.error(f"no table is of the dialect {self.arguments[0]}")
        return sections


def setup(app):
    app.add_directive("pegasus-tables", PegasusTables)
    return {"parallel_read_safe": True}
