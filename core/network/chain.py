"""Two-ports as scaled ABCD matrices, which stay finite for opens, shorts and endless loss."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..numeric import Array, Term, is_present, ratio


def times(factor: Term, value: Term) -> Term:
    """Multiply, skipping the work where `factor` is a literal 0 or 1, as in most lumped tiles."""
    if type(factor) is int and factor in (0, 1):
        return value if factor else 0
    return factor * value


def _plus(first: Term, second: Term) -> Term:
    if type(first) is int and first == 0:
        return second
    return first if type(second) is int and second == 0 else first + second


def _quotient(top: Term, bottom: Term) -> Term:
    """None where it would be infinite anywhere."""
    if type(bottom) is int and bottom == 1:
        return top
    return top / bottom if np.all(bottom) else None


class State(NamedTuple):
    """Voltage and current at a node, up to a common factor: an impedance that may be infinite."""

    v: Term
    i: Term

    @staticmethod
    def of_gamma(gamma: Term, reference: Term) -> "State":
        return State(reference * (1 + gamma), 1 - gamma)

    def z(self) -> Array:
        return ratio(self.v + 0j, self.i)

    def gamma(self, reference: Term) -> Array:
        return ratio(self.v - reference * self.i + 0j, self.v + reference * self.i)

    def watts(self) -> Array:
        return np.real(self.v) * np.real(self.i) + np.imag(self.v) * np.imag(self.i)


OPEN, SHORT = State(1, 0), State(0, 1)


class Chain(NamedTuple):
    """ABCD = [[a, b], [c, d]] / forward, with a·d − b·c = forward·reverse.

    `forward` is proportional to S21 and `reverse` to S12, so either may be zero.
    """

    a: Term
    b: Term
    c: Term
    d: Term
    forward: Term = 1
    reverse: Term = 1

    @staticmethod
    def series(part: State) -> "Chain":
        if (z := _quotient(part.v, part.i)) is not None:
            return Chain(1, z, 0, 1)
        return Chain(part.i, part.v, 0, part.i, part.i, part.i)

    @staticmethod
    def shunt(part: State) -> "Chain":
        if (y := _quotient(part.i, part.v)) is not None:
            return Chain(1, 0, y, 1)
        return Chain(part.v, 0, part.i, part.v, part.v, part.v)

    @staticmethod
    def of_t(t11: Term, t12: Term, t21: Term, t22: Term, reference: float) -> "Chain":
        """From (b1, a1) = T·(a2, b2)."""
        return Chain(
            (t11 + t12 + t21 + t22) / 2,
            (t12 + t22 - t11 - t21) * reference / 2,
            (t21 + t22 - t11 - t12) / (2 * reference),
            (t11 + t22 - t12 - t21) / 2,
            1,
            t11 * t22 - t12 * t21,
        )

    @staticmethod
    def of_s(s11: Term, s12: Term, s21: Term, s22: Term, reference: float) -> "Chain":
        return Chain.of_t(s12 * s21 - s11 * s22, s11, -s22, 1, reference)._replace(forward=s21, reverse=s12)

    @staticmethod
    def of_parameters(kind: str, m11: Term, m12: Term, m21: Term, m22: Term, reference: float) -> "Chain":
        determinant = m11 * m22 - m12 * m21
        match kind:
            case "z":
                return Chain(m11, determinant, 1, m22, m21, m12)
            case "y":
                return Chain(m22, 1, determinant, m11, -m21, -m12)
            case "abcd":
                return Chain(m11, m12, m21, m22, 1, determinant)
        return (Chain.of_t if kind == "t" else Chain.of_s)(m11, m12, m21, m22, reference)

    def flipped(self) -> "Chain":
        return Chain(self.d, self.b, self.c, self.a, self.reverse, self.forward)

    def inverted(self) -> "Chain":
        return Chain(self.d, -self.b, -self.c, self.a, self.reverse, self.forward)

    def apply(self, far: State) -> State:
        """The state at the input. It is (0, 0) where an open meets an open, or a short a short."""
        return State(
            _plus(times(self.a, far.v), times(self.b, far.i)), _plus(times(self.c, far.v), times(self.d, far.i))
        )

    def apply_into(self, far: State, room: Iterator[Array], spare: Array) -> State:
        """As `apply`, into arrays from `room`. This is the solver's inner loop, so the common shapes are spelt out."""
        (a, b, c, d, _, _), (v, i), new = self, far, next(room)
        if type(a) is type(d) is int and a == d == 1:
            if type(c) is int and c == 0:
                return State(np.add(np.multiply(b, i, new), v, new), i)
            if type(b) is int and b == 0:
                return State(v, np.add(np.multiply(c, v, new), i, new))
        np.add(np.multiply(a, v, new), np.multiply(b, i, spare), new)
        current = np.multiply(c, v, next(room))
        return State(new, np.add(current, np.multiply(d, i, spare), current))

    def blocked_input(self) -> State:
        """What a two-port that passes nothing presents, whatever follows it: its larger column."""
        first = abs(self.a) + abs(self.c) >= abs(self.b) + abs(self.d)
        return State(np.where(first, self.a, self.b), np.where(first, self.c, self.d))

    def loaded(self, far: State) -> State:
        """As `apply`, but never (0, 0)."""
        near = self.apply(far)
        lost = (near.v == 0) & (near.i == 0)
        if not np.any(lost):
            return near
        blocked = self.blocked_input()
        return State(np.where(lost, blocked.v, near.v), np.where(lost, blocked.i, near.i))

    def then(self, other: "Chain") -> "Chain":
        """This two-port followed by `other`, rescaled so that long ladders cannot overflow."""
        (a, c), (b, d) = self.apply(State(other.a, other.c)), self.apply(State(other.b, other.d))
        size = abs(a) + abs(b) + abs(c) + abs(d)
        if not np.all(size):
            near, far, lost = self.blocked_input(), other.flipped().blocked_input(), size == 0
            limits = (near.v * far.i, near.v * far.v, near.i * far.i, near.i * far.v)
            a, b, c, d = (np.where(lost, limit, entry) for limit, entry in zip(limits, (a, b, c, d), strict=True))
            size = abs(a) + abs(b) + abs(c) + abs(d)
        scale = power_of_two_below(size)
        return Chain(
            *(term * scale for term in (a, b, c, d, self.forward * other.forward, self.reverse * other.reverse))
        )

    def entry(self, kind: str, index: int, reference: float) -> Array:
        """Entry 11, 12, 21 or 22 (`index` 0 to 3) of the S, Z, Y, T or ABCD matrix."""
        a, b, c, d, forward, reverse = self
        match kind:
            case "z":
                return ratio((a, reverse, forward, d)[index] + 0j, c)
            case "y":
                return ratio((d, -reverse, -forward, a)[index] + 0j, b)
            case "abcd":
                return ratio(self[index] + 0j, forward)
        b, c = b / reference, c * reference
        # Each pair is summed first, so that a symmetrical two-port gives exactly equal reflections.
        total = (a + d) + (b + c) + 0j
        if kind == "t":
            return ratio(((a + d) - (b + c), (a - d) + (b - c), (a - d) - (b - c), total)[index] + 0j, 2 * forward)
        return ratio(((a - d) + (b - c), 2 * reverse, 2 * forward, (d - a) + (b - c))[index], total)

    def s(self, reference: float) -> list[Array]:
        """S11, S12, S21, S22."""
        return [self.entry("s", index, reference) for index in range(4)]


THRU = Chain(1, 0, 0, 1)


def power_of_two_below(size: Term) -> Array:
    """About 1/size. Scaling by a power of two adds no rounding error."""
    return np.ldexp(1.0, -np.clip(np.frexp(size)[1], -1000, 1000))


def line_chain(series: Term, shunt: Term, angle: Term) -> Chain:
    """A uniform line from its whole series impedance, shunt admittance and γl."""
    cosh, sinh, scale = scaled_hyperbolics(np.real(angle), np.imag(angle))
    with np.errstate(all="ignore"):
        sinhc = sinh / angle
    if not np.all(angle):
        sinhc = np.where(angle == 0, 1, sinhc)
    return Chain(cosh, series * sinhc, shunt * sinhc, cosh, scale, scale)


def scaled_hyperbolics(nepers: Term, radians: Term) -> tuple[Term, Term, Term]:
    """cosh and sinh of (nepers + j·radians), each times the third result, exp(−|nepers|)."""
    cos, sin = np.cos(radians), np.sin(radians)
    if not is_present(nepers):
        return cos + 0j, 1j * sin, 1
    half = np.expm1(-2 * np.abs(nepers)) * 0.5
    even, odd = 1 + half, np.copysign(half, nepers)
    return even * cos + 1j * (odd * sin), odd * cos + 1j * (even * sin), np.exp(-np.abs(nepers))
