import sys
from pathlib import Path

from gnsscodec import __version__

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
