"""Runs inside Pyodide at build time. Starts up as the page does, then compiles what that imported.

Compiling the standard library is most of Pyodide's start-up time. The page loads the complete library,
as source, only if something else is ever imported.
"""

import base64
import hashlib
import importlib
import importlib.util
import marshal
import sys
import zipfile
from pathlib import Path

WORK = Path("/work")
WHOLE_PACKAGES = ("pyodide/", "_pyodide/")
"""Kept entire and with docstrings, which Pyodide reads at run time."""

CODECS = ("ascii", "cp1252", "cp437", "latin_1", "utf_16", "utf_16_be", "utf_16_le", "utf_32", "utf_8_sig")
"""A missing codec is a LookupError, not an import error that the page could mend."""

ON_DEMAND = ("_arrays", "_cli", "__main__")


def bytecode(source: bytes, name: str, strip: bool = True) -> bytes:
    """A .pyc file that is never checked against its source (PEP 552)."""
    code = compile(source, name, "exec", dont_inherit=True, optimize=2 if strip else 0)
    return importlib.util.MAGIC_NUMBER + b"\1\0\0\0" + importlib.util.source_hash(source) + marshal.dumps(code)


def write_zip(path: Path, files: dict[str, bytes]) -> None:
    """With fixed dates and order, so that the same input gives the same hash."""
    folders = (
        {str(folder) + "/" for name in files for folder in Path(name).parents[:-1]} if path.suffix == ".zip" else ()
    )
    with zipfile.ZipFile(path, "w") as archive:
        for name in sorted([*files, *folders]):
            archive.writestr(zipfile.ZipInfo(name), files.get(name, b""), zipfile.ZIP_DEFLATED, 9)


def read_zip(path: Path | str) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def with_bytecode(wheel: Path) -> dict[str, bytes]:
    """The wheel's files, with cached bytecode beside each source and in its RECORD."""
    files = read_zip(wheel)
    record = next(name for name in files if name.endswith("/RECORD"))
    for name in [name for name in files if name.endswith(".py")]:
        cached = importlib.util.cache_from_source(name)
        files[cached] = bytecode(files[name], name)
        digest = base64.urlsafe_b64encode(hashlib.sha256(files[cached]).digest()).rstrip(b"=").decode()
        files[record] += f"{cached},sha256={digest},{len(files[cached])}\n".encode()
    return files


async def main() -> None:
    out, wheels = WORK / "out", {wheel.name.partition("-")[0]: wheel for wheel in WORK.glob("*.whl")}
    out.mkdir()
    sources = read_zip(wheels["micropip"])
    write_zip(out / "micropip.zip", {n + "c": bytecode(s, n) for n, s in sources.items() if n.endswith(".py")})
    for name in ("asymerr", "openpyxl", "et_xmlfile"):
        write_zip(out / wheels[name].name, with_bytecode(wheels[name]))

    sys.path.append(str(out / "micropip.zip"))
    await importlib.import_module("micropip").install(f"emfs:{out / wheels['asymerr'].name}", deps=False)
    for name in read_zip(wheels["asymerr"]):
        if name.endswith(".py") and not any(part in name for part in ON_DEMAND):
            importlib.import_module(name.removesuffix(".py").removesuffix("/__init__").replace("/", "."))
    for codec in CODECS:
        importlib.import_module(f"encodings.{codec}")

    library = next(entry for entry in sys.path if entry.endswith(".zip"))
    imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    compiled = {
        name + "c": bytecode(source, name, strip=not name.startswith(WHOLE_PACKAGES))
        for name, source in read_zip(library).items()
        if name.endswith(".py") and (f"{library}/{name}" in imported or name.startswith(WHOLE_PACKAGES))
    }
    write_zip(out / "stdlib-core.zip", compiled)
