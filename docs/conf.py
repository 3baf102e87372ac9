import sys
from pathlib import Path

from docutils import nodes
from sphinx import addnodes

from gnsscodec import __version__
from gnsscodec.records import HOOKS

_DOCS = Path(__file__).resolve().parent
sys.path.insert(0, str(_DOCS / "_ext"))

project = "gnsscodec"
release = __version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.doctest"]
extensions += sorted(path.stem for path in (_DOCS / "_ext").glob("*_tables.py"))
html_theme = "furo"
html_show_copyright = False
exclude_patterns = ["_build"]
autodoc_member_order = "bysource"
autodoc_typehints = "signature"


def _leave_docstring_examples_to_pytest(app, doctree):
    for description in doctree.findall(addnodes.desc):
        for block in list(description.findall(nodes.doctest_block)):
            block.replace_self(
                nodes.literal_block(block.astext(), block.astext(), language="pycon")
            )


def setup(app):
    app.connect("doctree-read", _leave_docstring_examples_to_pytest)
    app.connect("autodoc-skip-member", lambda app, what, name, *_: name in HOOKS or None)


# Examples run in a scratch folder that holds the files of examples/data.
doctest_global_setup = f"""
import os, shutil, tempfile
_home, _scratch = os.getcwd(), tempfile.mkdtemp()
shutil.copytree({str(_DOCS.parent / "examples")!r}, os.path.join(_scratch, "examples"))
os.chdir(_scratch)
"""
doctest_global_cleanup = """
os.chdir(_home)
shutil.rmtree(_scratch, ignore_errors=True)
"""
