"""Installs packages of conda-forge into a directory, on a machine that has no client for it."""

import asyncio
import os
import sys

from rattler import VirtualPackage, install, solve


async def create(prefix: str, wanted: list[str]) -> None:
    """As for the other clients, the variable CONDA_SUBDIR may name another platform than this one."""
    other = os.environ.get("CONDA_SUBDIR")
    platforms = [other, "noarch"] if other else None
    packages = await solve(
        ["conda-forge"], wanted, platforms=platforms, virtual_packages=VirtualPackage.detect()
    )
    await install(packages, prefix, show_progress=False)


if __name__ == "__main__":
    asyncio.run(create(sys.argv[1], sys.argv[2:]))
