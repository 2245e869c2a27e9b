from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def read():
    return lambda name: (ROOT / name).read_text()


@pytest.fixture
def sturmfels():
    return [[(0, 0), (2, 2), (1, 3)], [(0, 0), (2, 0), (1, 2)], [(3, 0), (1, 1)]]
