"""The `rescomplex` command, as pip installs it.

This module stands outside the package and loads its compiled part alone, because importing the package
imports SymPy, which takes longer than most jobs.
"""

import signal
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType


def compiled_part() -> ModuleType:
    package = find_spec("rescomplex")
    core = package and PathFinder.find_spec("rescomplex._core", package.submodule_search_locations)
    if core is None or core.loader is None:
        raise SystemExit("error: the compiled part of rescomplex is missing; install the package again")
    module = module_from_spec(core)
    core.loader.exec_module(module)
    return module


def main() -> int:
    # Python would only note a Ctrl-C, and act on it after the job.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    status: int = compiled_part().command(["rescomplex", *sys.argv[1:]])
    return status
