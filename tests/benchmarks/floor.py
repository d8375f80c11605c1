"""The floor: an empty Textual app that imports numpy, and changes one number on each key."""

import numpy  # noqa: F401
from textual.app import App
from textual.widgets import Static


class Floor(App):
    keys = 0

    def compose(self):
        yield Static("SWR 0")

    def on_key(self):
        self.keys += 1
        self.query_one(Static).update(f"SWR {self.keys}")


Floor().run()
