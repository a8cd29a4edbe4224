"""Runs in the page as Python starts. Imports precompiled modules straight from memory.

zipimport would read and unmarshal each one twice, and micropip would search the zip for packages.
"""

import gc
import marshal
import sys
from _frozen_importlib import ModuleSpec  # importlib.machinery's, which cannot be imported yet

# Start-up makes many objects and frees few, so collecting waits until the worker is ready.
gc.disable()

PRECOMPILED = b""
"""The build puts a marshalled dict here: for each module's name, its path in the library and its code."""

RARELY_USED = ("_colorize", "bz2", "ipaddress", "lzma", "tarfile")
"""Imported during start-up but not used by it, so they run when first used."""


class PrecompiledFinder:
    modules: "dict[str, tuple[str, bytes]]" = marshal.loads(PRECOMPILED)
    library = next(entry for entry in sys.path if entry.endswith(".zip"))

    def find_spec(self, name: str, *_: object) -> "ModuleSpec | None":
        if name not in self.modules:
            return None
        path = f"{self.library}/{self.modules[name][0]}"
        spec = ModuleSpec(name, self, origin=path)  # type: ignore[arg-type]
        spec.has_location = True
        if path.endswith("/__init__.py"):  # its other modules are found there once the whole library is loaded
            spec.submodule_search_locations = [path.removesuffix("/__init__.py")]
        return spec

    def create_module(self, _: object) -> None:
        return None

    def exec_module(self, module: object) -> None:
        names = vars(module)

        def execute() -> None:
            exec(marshal.loads(self.modules[names["__spec__"].name][1]), names)

        def on_first_use(attribute: str) -> object:
            if attribute.startswith("__"):  # the import system probes for these
                raise AttributeError(attribute)
            del names["__getattr__"]
            execute()
            return getattr(module, attribute)

        if names["__spec__"].name in RARELY_USED:
            names["__getattr__"] = on_first_use
        else:
            execute()


sys.meta_path.insert(-1, PrecompiledFinder())
