"""A cable preset, as a value that a field can hold. Its physics is in `physics/cables.py`."""

from dataclasses import dataclass, field

# k0, k1 and k2 of the loss k0 + k1·√F + k2·F, in dB per 100 ft with F in MHz.
Coefficients = tuple[float, float, float]


@dataclass(frozen=True)
class Cable:
    """A preset. The loss coefficients are fitted once for each model, since they do not carry over."""

    name: str
    part: str
    z0: float
    vf: float
    cable: Coefficients
    fixed: Coefficients
    # Its block of a file, for one of the user's own.
    text: str = field(default="", compare=False, repr=False)

    def coefficients(self, model: str) -> Coefficients:
        """The loss coefficients for the `cable` or the `fixed` model."""
        return self.cable if model == "cable" else self.fixed
