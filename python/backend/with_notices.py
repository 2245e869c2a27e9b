"""The build backend for pip: maturin's, with the licence notices written before a wheel is made."""

from typing import Any

import maturin
import notices

build_sdist = maturin.build_sdist
build_editable = maturin.build_editable
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
get_requires_for_build_editable = maturin.get_requires_for_build_editable


def prepare_metadata_for_build_wheel(*arguments: Any, **keywords: Any) -> str:
    notices.write()
    return str(maturin.prepare_metadata_for_build_wheel(*arguments, **keywords))


def build_wheel(*arguments: Any, **keywords: Any) -> str:
    notices.write()
    return str(maturin.build_wheel(*arguments, **keywords))
