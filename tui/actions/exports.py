"""The table of numbers, and writing results out."""

import io
from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ...core.formats.textfile import write_text
from ...core.ladder.export import ladder_network, ports_for
from ...core.ladder.quantities import evaluate
from ...core.ladder.result_tables import Columns
from ..modes.files import ask_where
from ..modes.pager import NumberTable
from ..modes.prompts import Prompt
from ..modes.screen import Screen
from ..workspace import Workspace
from .viewing import put_marker


def suggested(screen: Screen, suffix: str, ending: str = "out") -> Path:
    """Beside the design, under a name that cannot be that of the measurement it came from."""
    stem = (screen.document.path or Path(screen.document.suggested_name)).stem
    return screen.folder() / f"{stem}-{ending}{suffix}"


def ask_to_write(screen: Screen, question: str, suffix: str, text: str) -> None:
    def write(path: Path) -> None:
        write_text(path, text)
        screen.desk.say(f"Wrote {path}")

    ask_where(screen.desk, question, suggested(screen, suffix), write)


def _columns(space: Workspace) -> Columns:
    """What the rectangular plot shows, then the impedance, SWR and return loss."""
    scene, names = space.scene(), []
    for quantity in (*scene.rect_quantities(), *scene.quantities(("z.re", "z.im", "swr", "rl"))):
        with space.desk.reporting():
            evaluate(space.at_marker(), quantity)
            names.append(quantity.text)
    return Columns.of_sweep(scene.solution, dict.fromkeys(names))


def export_csv(space: Workspace) -> None:
    ask_to_write(space, "Write CSV:", ".csv", _columns(space).csv())


def show_table(space: Workspace) -> None:
    index = int(np.argmin(abs(space.solution().f - space.marker())))
    NumberTable(space.desk, _columns(space), index, lambda f: put_marker(space, f), lambda: export_csv(space)).open()


def export_touchstone(space: Workspace, ports: int) -> None:
    from ...core.formats.touchstone.writer import write_network

    def ask_name(nodes: str) -> None:
        ladder_network(space.solution(), ports, nodes)

        def write(path: Path) -> None:
            network = ladder_network(space.solution(), ports_for(path.suffix), nodes)
            space.desk.warn([*network.notices, *write_network(network, path)])
            space.desk.say(f"Wrote {path}: {network.comments[0].rpartition(', ')[2]}")

        ask_where(space.desk, "Write Touchstone:", suggested(space, f".s{ports}p"), write)

    if ports == 1:
        ask_name(str(space.scene().node))
    else:
        Prompt(space.desk, "Between nodes:", ask_name, f"0:{space.design.last_node}").open()


def export_picture(screen: Screen) -> None:
    desk = screen.desk
    canvas = desk.render(depth=1)

    def svg() -> str:
        from rich.console import Console
        from rich.text import Text

        console = Console(file=io.StringIO(), record=True, width=canvas.width, color_system="truecolor", no_color=False)
        for y in range(canvas.height):
            console.print(Text.assemble(*((text, desk.theme.styles[ink]) for text, ink in canvas.runs(y))), crop=False)
        return console.export_svg(title="rftiles")

    def write(path: Path) -> None:
        if path.suffix.lower() not in (".svg", ".txt"):
            raise InputError(f"{path.name}: name the picture .svg, or .txt for plain text")
        write_text(path, svg() if path.suffix.lower() == ".svg" else canvas.text() + "\n")
        desk.say(f"Wrote {path}")

    ask_where(desk, "Write picture (.svg or .txt):", suggested(screen, ".svg"), write)
