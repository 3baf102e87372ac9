"""Runs one target under atheris, for ten minutes unless libFuzzer is told otherwise.

python -m fuzz {framers,per,text_readers} CORPUS [--samples DIR] [-max_total_time=60 ...]
"""

import argparse
import importlib
import pkgutil
import sys
import traceback
import warnings
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parent.parent


def _instrument():
    with atheris.instrument_imports(include=["gnsscodec"], enable_loader_override=False):
        import gnsscodec

        for module in pkgutil.walk_packages(gnsscodec.__path__, "gnsscodec."):
            if module.name.split(".")[1] not in ("__main__", "cli", "export", "testing"):
                importlib.import_module(module.name)

    # Decoders and encoders are made with exec, which the import hook does not see.
    from gnsscodec.schema.source import Source

    plain = Source.compile
    Source.compile = lambda self, *arguments: atheris.instrument_func(plain(self, *arguments))


def samples(folders):
    """The format and the start of each file in ``folders`` whose format can be told."""
    from gnsscodec import formats

    for folder in [ROOT / "examples" / "data", *folders]:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            with path.open("rb") as file:
                data = file.read(1 << 14)
            found, share = formats.best_match(formats.Head(data, complete=len(data) < 1 << 14))
            if share > 0:
                yield found.name, data


def keeping_going(check, corpus):
    """Save the first input that raises at each place, in place of stopping at it."""
    seen = set()

    def guarded(data):
        try:
            check(data)
        except Exception as error:
            last = traceback.extract_tb(error.__traceback__)[-1]
            if (place := (data[0], last.filename, last.lineno)) not in seen:
                seen.add(place)
                path = corpus.with_name(f"{corpus.name}-find-{len(seen)}")
                path.write_bytes(data)
                print(f"Found {path}:", traceback.format_exc(), sep="\n", file=sys.stderr)

    return guarded


def main():
    parser = argparse.ArgumentParser(
        allow_abbrev=False, epilog="Further arguments go to libFuzzer."
    )
    parser.add_argument("target", choices=["framers", "per", "text_readers"])
    parser.add_argument("corpus", type=Path, help="a folder for the inputs; it is filled if new")
    parser.add_argument("--samples", type=Path, action="append", default=[], help="real files")
    parser.add_argument("--keep-going", action="store_true", help="do not stop at a find")
    arguments, others = parser.parse_known_args()
    _instrument()
    warnings.simplefilter("ignore")
    target = importlib.import_module(f"fuzz.{arguments.target}")
    if not arguments.corpus.exists():
        arguments.corpus.mkdir(parents=True)
        for index, seed in enumerate(dict.fromkeys(target.seeds(samples(arguments.samples)))):
            (arguments.corpus / f"seed-{index}").write_bytes(seed)
    defaults = ["-max_total_time=600", "-timeout=60", "-max_len=4096", "-print_final_stats=1"]
    check = keeping_going(target.check, arguments.corpus) if arguments.keep_going else target.check
    atheris.Setup([sys.argv[0], *defaults, *others, str(arguments.corpus)], check)
    atheris.Fuzz()


main()
