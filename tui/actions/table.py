"""Every action of the main screen."""

from functools import cache, partial

from ..modes.screen import Action, Screen
from . import documents, exports, forms, measurements, rows, viewing

# fmt: off
GENERAL = (
    Action("options", "o", "", "Open the option menus", Screen.open_menu, (10, "options")),
    Action("palette", "ctrl+p :", "", "Search all commands", Screen.open_palette, (26, "commands")),
    Action("help", "? f1", "", "Show this help", Screen.open_help, (0, "help")),
)
FILE = (
    Action("save", "ctrl+s", "file/save", "Save", documents.save, (24, "save")),
    Action("save_as", "", "file/as", "Save as", documents.save_as),
    Action("open", "ctrl+o", "file/open", "Open a design or a measurement",
           lambda s: documents.leaving(s, lambda: documents.ask_file(s.desk, s.folder()))),
    Action("recent", "", "file/recent", "Open a recent file", documents.pick_recent),
    Action("examples", "", "file/example", "Open an example", documents.pick_example),
    Action("new", "ctrl+n", "file/new", "Start a new design",
           lambda s: documents.leaving(s, lambda: documents.new_design(s.desk))),
    Action("picture", "", "file/export/picture", "Export a picture of the screen", exports.export_picture),
    Action("quit", "q ctrl+q ctrl+c", "file/quit", "Quit", documents.quit_app, (18, "quit")),
)
THEME = Action("theme", "", "theme", "Choose a colour theme, or the slow-link mode", documents.pick_theme)

# All but the tools.
BASIC = (
    *GENERAL,
    Action("up", "up k", "", "Select the row above (or type a row's number)", lambda s: s.select(s.row - 1)),
    Action("down", "down j", "", "Select the row below", lambda s: s.select(s.row + 1)),
    Action("first", "home", "", "Select row 1", lambda s: s.select(1)),
    Action("last", "end", "", "Select the last row", lambda s: s.select(len(s.design.tiles))),

    Action("sweep", "", "sweep/edit", "Edit the sweep", forms.edit_sweep),
    Action("sweep_range", "w", "sweep/range or band", "Type the sweep's range, or a band", viewing.ask_sweep),
    Action("sweep_shown", "", "sweep/as zoomed", "Sweep only what is zoomed to", viewing.sweep_shown),
    Action("sweep_default", "", "sweep/data's own", "Sweep the measured data's own points", viewing.default_sweep),
    Action("region", "", "sweep/region", "Choose the IARU region of the amateur bands", viewing.choose_region),

    Action("swap_plot", "v", "plots/swap", "Switch between Smith chart and rectangular plot", viewing.swap_plot,
           (8, "plot")),
    Action("traces", "e", "plots/traces", "Choose what the rectangular plot shows", viewing.choose_traces,
           (28, "traces")),
    Action("smith", "", "plots/Smith/settings", "Smith chart: traces, grid, circles, zoom", viewing.edit_smith),
    Action("grid", "Y", "plots/Smith/Z or Y grid", "Switch between impedance and admittance grid",
           lambda s: s.look(plot="smith", grid="impedance" if s.view.grid == "admittance" else "admittance")),
    Action("swr_circle", "C", "plots/Smith/SWR circle", "Show or hide the SWR circle",
           lambda s: s.look(plot="smith", swr_circle=None if s.view.swr_circle else 2.0)),
    Action("path", "c", "plots/Smith/path", "Show or hide the path from load to source",
           lambda s: s.look(plot="smith", path=not s.view.path), (30, "path")),
    Action("stability", "", "plots/Smith/stability", "Show or hide the stability circles",
           lambda s: s.look(plot="smith", stability=not s.view.stability)),
    Action("rect", "E", "plots/axes", "Rectangular plot: quantities, scales, log axis", viewing.edit_rect),
    Action("zoom_in", "z", "plots/zoom/in", "Zoom in", lambda s: viewing.zoom(s, 1), (32, "zoom")),
    Action("zoom_out", "Z", "plots/zoom/out", "Zoom out", lambda s: viewing.zoom(s, -1), (32, "zoom")),
    Action("pan_left", ",", "plots/zoom/left", "Pan left; Smith chart: back to its centre",
           lambda s: viewing.pan(s, -1)),
    Action("pan_right", ".", "plots/zoom/right", "Pan right; Smith chart: to the marker", lambda s: viewing.pan(s, 1)),
    Action("reset_scales", "", "plots/zoom/reset", "Reset zoom and scales", viewing.reset_scales),
    Action("one_plot", "V", "plots/zoom/one plot", "Give one plot all the room, or share it again",
           lambda s: setattr(s, "one_plot", not s.one_plot)),
    Action("watch", "n", "plots/node/this row's", "Plot the selected row's input, or node 0 again", viewing.watch_row,
           (22, "node")),
    Action("node", "N", "plots/node/by number", "Plot a node by its number", viewing.ask_node),
    Action("port", "O", "plots/node/file's port", "View a measurement file from another port",
           measurements.choose_port),
    Action("freeze", "f", "plots/compare/freeze", "Freeze the traces to compare against, or drop them", viewing.freeze,
           (34, "freeze")),
    Action("overlay", "", "plots/compare/overlay a file", "Overlay a second file", measurements.overlay),
    Action("table", "t", "plots/table", "Show the table of numbers", exports.show_table, (36, "table")),

    Action("source", "", "source/power and reference", "Edit the source and the reference", forms.edit_source),
    Action("variables", "$", "source/variables", "Edit the design's variables", forms.edit_variables),
    Action("title", "", "source/title", "Edit the design's title", forms.edit_title),

    Action("new_bench", "", "tools/cal/bench", "Start a new slotted-line bench",
           lambda s: documents.leaving(s, lambda: documents.new_bench(s.desk))),
    Action("reload", "", "tools/more/reload data", "Reload changed data files", documents.offer_reload),
    Action("messages", "!", "tools/more/messages", "Show warnings and errors", Screen.open_messages),

    *FILE,
    Action("export_csv", "", "file/export/CSV", "Export the table as CSV", exports.export_csv),
    Action("export_s1p", "", "file/export/s1p", "Export the node's reflection as Touchstone",
           lambda s: exports.export_touchstone(s, 1)),
    Action("export_s2p", "", "file/export/s2p", "Export the two-port as Touchstone",
           lambda s: exports.export_touchstone(s, 2)),
    THEME,

    Action("edit", "enter", "row/edit", "Edit the row in its form", forms.edit_row, (4, "edit")),
    Action("add", "a", "row/add/after", "Add a tile after this row", lambda s: rows.add(s, False), (2, "add")),
    Action("add_before", "A", "row/add/before", "Add a tile before this row", lambda s: rows.add(s, True)),
    Action("tune_up", "+ =", "row/tune/up", "Tune up", lambda s: rows.tune(s, 1), (5, "tune")),
    Action("tune_down", "- _", "row/tune/down", "Tune down", lambda s: rows.tune(s, -1), (5, "tune")),
    Action("coarser", "s", "row/tune/coarser", "Coarser tuning step, up to E24 and E12 values",
           lambda s: rows.change_step(s, 1), (19, "step")),
    Action("finer", "S", "row/tune/finer", "Finer tuning step", lambda s: rows.change_step(s, -1)),
    Action("next_field", "right l tab", "row/tune/next field", "Tune the tile's next field",
           lambda s: rows.change_field(s, 1)),
    Action("previous_field", "left h", "row/tune/previous", "Tune the tile's previous field",
           lambda s: rows.change_field(s, -1)),
    Action("delete", "d delete", "row/delete", "Delete the tile", rows.delete),
    Action("copy", "y", "row/move/copy", "Copy the tile", rows.copy),
    Action("cut", "x", "row/move/cut", "Cut the tile", rows.cut),
    Action("paste", "p", "row/move/paste", "Paste after this row", lambda s: rows.paste(s, False)),
    Action("paste_before", "P", "row/move/paste before", "Paste before this row", lambda s: rows.paste(s, True)),
    Action("move_up", "K", "row/move/up", "Move the tile up", lambda s: rows.move(s, -1)),
    Action("move_down", "J", "row/move/down", "Move the tile down", lambda s: rows.move(s, 1)),
    Action("bypass", "b", "row/change/bypass", "Bypass the tile, or put it back", lambda s: rows.toggle(s, "bypass")),
    Action("flip", "F", "row/change/flip", "Flip the tile: swap its ports", lambda s: rows.toggle(s, "flip")),
    Action("invert", "i", "row/change/invert", "Invert the tile, to de-embed it", lambda s: rows.toggle(s, "invert")),
    Action("undo", "u", "row/undo", "Undo", documents.undo, (20, "undo")),
    Action("redo", "ctrl+r", "row/redo", "Redo", documents.redo),

    Action("go_to", "g", "marker/go to", "Move the marker to a typed frequency", viewing.ask_frequency),
    Action("minimum", "<", "marker/minimum", "Marker to the first trace's minimum",
           lambda s: viewing.seek_extreme(s, False)),
    Action("maximum", ">", "marker/maximum", "Marker to the first trace's maximum",
           lambda s: viewing.seek_extreme(s, True)),
    Action("resonance", "r", "marker/resonance", "Marker to the next resonance", viewing.seek_resonance),
    Action("marker_left", "[", "marker/step/left", "Marker one point left", lambda s: viewing.move_marker(s, -1),
           (7, "marker")),
    Action("marker_right", "]", "marker/step/right", "Marker one point right", lambda s: viewing.move_marker(s, 1),
           (7, "marker")),
    Action("marker_far_left", "{", "marker/step/far left", "Marker far left",
           lambda s: viewing.move_marker(s, -1, far=True)),
    Action("marker_far_right", "}", "marker/step/far right", "Marker far right",
           lambda s: viewing.move_marker(s, 1, far=True)),
)
# fmt: on


@cache
def all_actions() -> tuple[Action, ...]:
    """The tools are loaded only now, since the first plot does not need them."""
    from ..tools.dialog import open_tool
    from ..tools.registry import TOOLS

    tools = [Action(t.command.replace(" ", "_"), t.keys, t.menu, t.title, partial(open_tool, tool=t)) for t in TOOLS]
    place = next(index for index, action in enumerate(BASIC) if action.menu.startswith("tools"))
    return (*BASIC[:place], *tools, *BASIC[place:])
