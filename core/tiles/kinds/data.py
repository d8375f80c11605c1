"""Measured data as a tile."""

from ...errors import InputError, located
from ...formats.measured import DataFile
from ...formats.table_choices import FREQUENCY_CHOICES, SIGN_CHOICES
from ...network.chain import Chain, State
from ...network.network import Network
from ...network.waves import solutions_of_s
from ...numeric import Complexes
from ...values.fields.choices import Choice, Flag
from ...values.fields.lists import Ports
from ...values.fields.scope import Values
from ...values.notation import counted
from ..kind import Context, Starter
from ..parameter_block import ParameterBlock, sampled

INTERPOLATION = Choice(
    name="interpolation",
    label="Between pts",
    help="`linear` in the real and imaginary parts, or `polar` for data whose phase turns far between points.",
    default="linear",
    choices=("linear", "polar"),
)
TABLE_ANSWERS = (
    Choice(
        name="freq_unit",
        label="Freq. unit",
        help="For a table whose frequency heading has no unit.",
        choices=FREQUENCY_CHOICES,
    ),
    Choice(
        name="x_sign",
        label="Sign of X",
        help="For a table that gives only the size of the reactance.",
        choices=SIGN_CHOICES,
    ),
)


class Data(ParameterBlock):
    name = "data"
    help = "Measured data. In the last row it ends the ladder with its S11, the other ports being matched."
    own_fields = (
        DataFile(
            name="file",
            label="File",
            help="A Touchstone file or an analyser's table, relative to the design.",
            required=True,
            replaces=("ports", "symmetric"),
        ),
        Ports(
            name="ports",
            label="Ports",
            help="Which ports face the source and the load; the others are matched. Absent: 1,2.",
        ),
        Flag(
            name="symmetric",
            label="Symmetric",
            help="Take S22 = S11 and S12 = S21, for a two-port measured one way only.",
        ),
        INTERPOLATION,
        *TABLE_ANSWERS,
    )

    def _ports(self, values: Values) -> tuple[int, ...]:
        if values["ports"]:
            return values["ports"]
        return (1,) if values["file"].network.ports == 1 else (1, 2)

    def network(self, values: Values) -> Network:
        """The one- or two-port that the tile stands for, before any flip."""
        network = values["file"].network
        if values["symmetric"]:
            network = network.symmetric()
        return network.picked(self._ports(values))

    def is_one_port(self, values: Values) -> bool:
        return len(self._ports(values)) == 1

    def one_way_data(self, values: Values) -> Network | None:
        network = values["file"].network
        return network if network.unmeasured and not values["symmetric"] else None

    def check(self, values: Values) -> None:
        if len(self._ports(values)) > 2:
            raise InputError("ports: a tile has one or two", "ports")
        to_blame = "ports" if values["ports"] else "symmetric"
        with located(to_blame, to_blame):
            network = self.network(values)
        for action in ("bypass", "flip", "invert"):
            if values[action] and network.ports == 1:
                raise InputError(f"cannot {action} {network.name}: it is a one-port", action)
            if values[action] and action != "bypass":
                with located(action, action):
                    network.require_complete(action)

    def _solutions(self, network: Network, values: Values, context: Context) -> tuple[Complexes, Complexes]:
        """The ports' voltages and currents for a wave into each in turn, shaped (frequency, port, driven port)."""
        polar = values["interpolation"] == "polar"
        if not polar:
            context.notices += network.sparseness(context.f)
        s = sampled(network, network.s, context, polar)
        if network.references:
            z0 = network.z0[:1]
        else:
            # A gap in S is enough to blank a point; the references only have to stay valid there.
            z0 = network.sample(network.z0, context.f.clip(network.f[0], network.f[-1]))
        return solutions_of_s(s, z0, network.waves)

    def chain(self, values: Values, context: Context) -> Chain:
        network = self.network(values)
        if values["file"].network.ports > 2 and not values["ports"]:
            context.notices.append(f"using ports 1 and 2 of {network.name}; set `ports` to choose")
        if network.unmeasured:
            context.notices.append(f"{network.name} has no measured S12 or S22, so it holds only for a matched load")
        v, i = self._solutions(network, values, context)
        (v11, v12), (v21, v22) = v.transpose(1, 2, 0)
        (i11, i12), (i21, i22) = i.transpose(1, 2, 0)
        # Eliminating the incident waves gives every entry as a 2×2 minor, with no division.
        return Chain(
            a=v12 * i21 - v11 * i22,
            b=v12 * v21 - v11 * v22,
            c=i12 * i21 - i11 * i22,
            d=i12 * v21 - i11 * v22,
            forward=v22 * i21 - v21 * i22,
            reverse=v11 * i12 - v12 * i11,
        )

    def termination(self, values: Values, context: Context) -> State:
        network = self.network(values)
        port = 2 if values["flip"] else 1
        if values["invert"]:
            # The inverse's far port has the reference of the original's near port.
            matched = network.sample(network.z0[:, port - 1], context.f)
            return self.oriented(values, context).loaded(State(matched, 1))
        v, i = self._solutions(network.picked([port]), values, context)
        return State(v[:, 0, 0], i[:, 0, 0])

    def glyph(self, values: Values) -> str:
        return " ╧  " if self.is_one_port(values) else "[S] "

    def summary(self, values: Values) -> str:
        ports = f" {','.join(map(str, values['ports']))}" if values["ports"] else ""
        return values["file"].name + ports

    def details(self, values: Values, context: Context) -> list[str]:
        network = values["file"].network
        return [
            f"{counted(network.ports, 'port')}, reference {network.describe_references()}",
            f"{network.describe_range()}, {counted(len(network.f), 'point')}",
        ]

    def starters(self, omega: float, reference: float) -> list[Starter]:
        return [
            Starter(
                title="data",
                values={},
                pick="file",
                about="A measured antenna or two-port, from a file",
                keywords="antenna s1p s2p measurement touchstone csv vna nanovna analyser analyzer s-parameters dut",
            )
        ]
