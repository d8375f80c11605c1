import ast
import subprocess
import sys

from support import EXAMPLES, ROOT

TERMINAL_SIDE = {"textual", "rich", "plotext", "click", "tui"}


def test_the_core_imports_nothing_from_the_terminal_side_and_never_prints():
    for path in (ROOT / "core").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
                assert not {part for name in names for part in name.split(".")} & {*TERMINAL_SIDE, "skrf"}, path
            assert not (isinstance(node, ast.Name) and node.id == "print"), path


def test_a_sweep_loads_no_slow_library():
    script = "import sys; from rftiles.tui.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "sweep", EXAMPLES / "tuner.toml", "--at", "7MHz"]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "numpy" in loaded and not loaded & {"scipy", "textual", "plotext", "tomlkit", "skrf"}
