"""The wheels that the site serves: our own, the pinned pure-Python ones, and NumPy for WebAssembly."""

import hashlib
import http.client
import json
import urllib.request
from dataclasses import dataclass
from pathlib import Path

from .workspace import CACHE, PYODIDE, PYTHON, ROOT, TOOLING, BuildError, emptied, run, unless_done


def own_wheel() -> Path:
    folder = CACHE / "wheel"
    sources = [*(ROOT / "py" / "asymerr").rglob("*.py"), ROOT / "pyproject.toml", ROOT / "README.md"]
    unless_done(
        folder / "stamp",
        sources,
        lambda: run(PYTHON, "-m", "hatchling", "build", "-t", "wheel", "-d", emptied(folder), quiet=True),
    )
    return next(folder.glob("*.whl"))


def pinned_wheels() -> dict[str, Path]:
    folder, pins = CACHE / "pinned", TOOLING / "requirements" / "site.txt"
    # Without --python-version, pip on an older Python does not see current versions of micropip.
    options = ["--no-deps", "--only-binary", ":all:", "--require-hashes", "--python-version", "3.14"]
    unless_done(
        folder / "stamp",
        [pins],
        lambda: run(PYTHON, "-m", "pip", "download", *options, "-r", pins, "-d", emptied(folder), quiet=True),
    )
    return {wheel.name.partition("-")[0]: wheel for wheel in sorted(folder.glob("*.whl"))}


@dataclass(frozen=True)
class LockedWheel:
    """A wheel that is accepted only with the hash that Pyodide's lock file gives it."""

    url: str
    sha256: str
    cache: Path = CACHE / "numpy"

    @property
    def path(self) -> Path:
        return self.cache / self.url.rpartition("/")[2]

    def obtain(self, local_copy: Path | None = None, download: bool = True) -> Path:
        if local_copy:
            try:
                return self._keep(local_copy.read_bytes(), str(local_copy))
            except OSError as error:
                raise BuildError(f"cannot read {local_copy}: {error.strerror}") from None
        if self.path.exists() and hashlib.sha256(self.path.read_bytes()).hexdigest() == self.sha256:
            return self.path
        if not download:
            raise BuildError("no cached copy, and this command downloads none")
        try:
            with urllib.request.urlopen(self.url, timeout=20) as response:
                return self._keep(response.read(), self.url)
        except (OSError, http.client.HTTPException) as error:
            raise BuildError(f"cannot download {self.url}: {error}") from None

    def _keep(self, data: bytes, source: str) -> Path:
        if hashlib.sha256(data).hexdigest() != self.sha256:
            raise BuildError(f"{source} does not have the hash in Pyodide's lock file")
        self.cache.mkdir(parents=True, exist_ok=True)
        self.path.write_bytes(data)
        return self.path


def locked_numpy() -> LockedWheel:
    version = json.loads((PYODIDE / "package.json").read_bytes())["version"]
    numpy = json.loads((PYODIDE / "pyodide-lock.json").read_bytes())["packages"]["numpy"]
    return LockedWheel(f"https://cdn.jsdelivr.net/pyodide/v{version}/full/{numpy['file_name']}", numpy["sha256"])


def optional_wheel(wheel: LockedWheel, local_copy: Path | None, download: bool, required: bool) -> Path | None:
    """The wheel, or None after a one-line notice. A copy named by the user must be right."""
    try:
        return wheel.obtain(local_copy, download)
    except BuildError as error:
        if required or local_copy:
            raise BuildError(f"NumPy is required: {error}") from None
        print(f"Building without NumPy ({error}); catalogues will use the slower general solver.", flush=True)
        return None
