"""Random tiles for hypothesis."""

import numpy as np
from hypothesis import strategies as st
from rftiles.core import Tile


def _sizes(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda exponent: float(np.exp(exponent)))


_PARTS = {"r": _sizes(1, 1e3), "l": _sizes(1e-7, 1e-5), "c": _sizes(1e-10, 1e-8), "ql": _sizes(10, 500)}
_LINE = {"length": _sizes(0.1, 30), "cable": st.sampled_from(["rg58", "rg174", "600 ohm", "lmr400"])}
passive_tiles = st.one_of(
    st.builds(Tile.of, st.sampled_from(["series", "shunt"]), wiring=st.sampled_from(["series", "parallel"]), **_PARTS),
    st.builds(Tile.of, st.just("line"), **_LINE),
    st.builds(Tile.of, st.just("stub"), end=st.sampled_from(["open", "short"]), **_LINE),
    st.builds(Tile.of, st.just("transformer"), n=_sizes(0.3, 3), l1=_sizes(1e-6, 1e-4), k=st.floats(0.1, 1)),
    st.builds(Tile.of, st.just("attenuator"), loss=_sizes(0.01, 20)),
)
