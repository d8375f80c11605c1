"""The app asks for what a file leaves unsaid."""

from core.formats.test_programs import HEADLESS, Z, is_the_load, nec
from piloted import App
from support import written


def test_the_columns_of_a_table():
    app = App(written("t.txt", HEADLESS))
    app.shows("What are the columns of t.txt?", "14.15", "110.0")
    app.paste("f,-,r,q").press("enter").shows("'q' is not known", "f,-,r,q")
    app.press("backspace", "x", "enter").shows("FREQUENCY UNIT?").press("3")
    [tile] = app.design.tiles
    is_the_load(tile.measured.network)
    assert (tile.values["columns"], tile.values["freq_unit"]) == ("f,-,r,x", "MHz")
    assert app.is_at_rest


def test_the_source_of_a_nec_model():
    app = App(written("a.out", nec([2 * Z, Z]))).shows("WHICH SOURCE?", "tag 2").press("2")
    is_the_load(app.design.tiles[0].measured.network)
