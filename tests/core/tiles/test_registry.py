"""The list of kinds."""

import subprocess
import sys

from rftiles.core.tiles.registry import KINDS


def test_each_kind_is_listed_under_its_own_name():
    assert list(KINDS) == [kind.name for kind in KINDS.values()]


def test_only_the_kinds_in_use_are_imported():
    program = "import sys; from rftiles.core import Tile; Tile.of('load', z=50); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert [name for name in modules if ".kinds." in name] == ["rftiles.core.tiles.kinds.load"]
