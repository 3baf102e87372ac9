"""``.. format-table::`` and ``.. command-help::``, from the tables that the code runs on."""

import click
from docutils import nodes
from message_tables import table
from sphinx.util.docutils import SphinxDirective

from gnsscodec import formats
from gnsscodec.cli import main


class FormatTable(SphinxDirective):
    def run(self):
        rows = [
            (
                f.name,
                f.summary,
                "yes" if f.write else "no",
                ", ".join(o.name for o in f.options if o.parse),
            )
            for _, f in sorted(formats.all_formats().items())
        ]
        return [table(("Format", "What it is", "Written", "Options"), rows)]


class CommandHelp(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True

    def run(self):
        context = click.Context(main, info_name="gnsscodec", terminal_width=88)
        for name in self.arguments[0].split():
            context = click.Context(context.command.get_command(context, name), context, name)
        text = context.get_help()
        return [nodes.literal_block(text, text, language="text")]


def setup(app):
    app.add_directive("format-table", FormatTable)
    app.add_directive("command-help", CommandHelp)
    return {"parallel_read_safe": True}
