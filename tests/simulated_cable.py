"""Polythene coax, simulated by scikit-rf."""

import numpy as np
import skrf
from rftiles.core import Network

HF = np.linspace(1e6, 30e6, 101)
VF = 1 / 1.5


class Coax:
    def __init__(self, z0, metres, f=HF):
        self.z0, self.metres, self.f = z0, metres, f
        self.medium = skrf.media.Coaxial(
            skrf.Frequency.from_f(f, unit="Hz"),
            Dint=1e-3,
            Dout=1e-3 * np.exp(z0 / VF / 59.9585),
            epsilon_r=VF**-2,
            tan_delta=4e-4,
            sigma=5.8e7,
            z0_port=50,
        )
        self.loss_db = 8.686 * self.medium.gamma.real * metres

    def __str__(self):
        return f"{self.metres} m of {self.z0} ohms"

    def ended_in(self, gamma):
        """The reflection at 50 Ω, with a load of that reflection."""
        return (self.medium.line(self.metres, "m") ** self.medium.load(gamma)).s

    def sweeps(self, ends, noise=0, seed=1):
        """With the end open, and shorted; None for one that `ends` leaves out."""
        rng = np.random.default_rng(seed)

        def sweep(name, gamma):
            scatter = noise * (rng.normal(size=(len(self.f), 1, 1, 2)) @ [1, 1j])
            return Network(self.f, self.ended_in(gamma) + scatter, name=name) if ends in (name, "both") else None

        return sweep("open", 1), sweep("short", -1)
