"""NanoVNAs with a text shell: the original firmware, its later versions, DiSlord's, and the NanoVNA-F."""

import re
import struct
import time

import numpy as np

from ..errors import InputError
from ..numeric import Complexes, Reals
from .analyser import Analyser, Correction, Plan, Readings, SerialAnalyser, complex_columns, plain_name
from .port import REPLY_SECONDS, AnalyserError, Port
from .shell import Shell, is_unknown

# The bits of `scan`'s mask. _RAW bypasses the calibration, the electrical delay and the S21 offset.
_FREQUENCY, _S11, _S21, _RAW, _BINARY = 1, 2, 4, 8 | 16 | 32, 128
# A generous time for a point, apart from what its bandwidth costs.
_POINT_SECONDS = 0.01
# A scan is silent and cannot be interrupted, so this bounds the wait for a stop or for a dead analyser.
_SEGMENT_SECONDS = 2.5
# Without `scan` there is only the screen's own sweep, of this many points, and nothing says when it has ended.
_SCREEN_POINTS = 101
SCREEN_SWEEP_SECONDS = 2.0
# The numbers of points that fall evenly on the screen's.
_SCREEN_DIVISIONS = (101, 51, 26, 21, 11, 6, 5, 3, 2)


class NanoVna(SerialAnalyser):
    """What the firmware can do is found by asking it, since version strings are free-form."""

    driver = "nanovna"

    def __init__(self, port: Port) -> None:
        super().__init__(port)
        self._shell = shell = Shell(port)
        info = "\n".join(shell.ask("info"))
        if "tinysa" in info.lower():
            raise AnalyserError(f"{port.path}: this is a tinySA, a spectrum analyser, which cannot measure a network")
        board = re.search(r"NanoVNA[\w -]*", info)
        self.name = plain_name(board[0]) if board else "NanoVNA"
        commands = " ".join(shell.ask("help")).split()
        usage = shell.ask("scan")
        self._has_scan = not is_unknown("scan", usage)
        self._has_mask = any("outmask" in line for line in usage)
        self._has_binary = self._has_mask and "scan_bin" in commands
        if self._has_binary:
            self.highest_frequency = 2**32 - 1
        elif not self._has_mask:
            self.highest_frequency = 2**31 - 1
        if limit := re.search(r"\[p:(\d+),", info):
            self.most_points = max(int(limit[1]), 3)
        self._point_seconds = self._ask_point_seconds("bandwidth" in commands)
        self._screen = self._ask_screen()
        if self._screen and 0 < self._screen.start <= self._screen.stop - self._screen.points:
            self.usual_plan = self._screen
        self.own_correction = self._ask_correction()
        self._raw = self._switched_cal_off = False
        # When the scan that is under way should be over.
        self._scan_deadline = 0.0

    def _ask_point_seconds(self, has_bandwidth: bool) -> float | None:
        """None for firmware that has a bandwidth but does not tell it."""
        if not has_bandwidth:
            return _POINT_SECONDS
        told = re.search(r"\(([1-9]\d*) ?Hz\)", " ".join(self._shell.ask("bandwidth")))
        return _POINT_SECONDS + 2 / int(told[1]) if told else None

    def _ask_screen(self) -> Plan | None:
        for line in self._shell.ask("sweep"):
            if re.fullmatch(r"\d+ +\d+ +[1-9]\d*", line):
                return Plan(*map(int, line.split()))
        if self._has_scan:
            return None  # `resume` is enough, since a scan leaves the screen's range alone
        f = self._frequencies()
        return Plan(int(f[0]), int(f[-1]), len(f)) if len(f) else None

    def _ask_correction(self) -> Correction:
        status = self._shell.ask("cal")
        if is_unknown("cal", status):
            return Correction.UNKNOWN
        return Correction.DEVICE if "cal'ed" in " ".join(status) else Correction.NONE

    def take_over(self, earlier: Analyser) -> None:
        # With a battery it stays as the lost connection left it.
        if isinstance(earlier, NanoVna) and earlier.name == self.name:
            self._screen = earlier._screen
            self._switched_cal_off = earlier._switched_cal_off

    def release(self) -> None:
        commands = ["cal on"] if self._switched_cal_off else []
        if screen := self._screen:
            points = f" {screen.points}" if self._has_scan else ""
            commands.append(f"sweep {screen.start} {screen.stop}{points}")
        self._shell.send_last([*commands, "resume"], max(self._scan_deadline - time.monotonic(), REPLY_SECONDS / 4))
        self._switched_cal_off = False

    def prepare(self, plan: Plan, raw: bool) -> None:
        self._raw = raw
        # Firmware without binary transfer may ignore the mask's bit for raw data, and say nothing.
        must_switch_off = raw and not self._has_binary
        if self._switched_cal_off and not must_switch_off:
            self._shell.ask("cal on")
            self._switched_cal_off = False
        # It can be switched at the analyser at any time.
        self.own_correction = self._ask_correction()
        if must_switch_off and self.own_correction is not Correction.NONE:
            self._switch_cal_off()
        if self._point_seconds is None and self._has_scan:
            begin = time.monotonic()
            self._scan(f"scan {plan.start} {plan.start + 100} 2", REPLY_SECONDS)
            self._point_seconds = _POINT_SECONDS + (time.monotonic() - begin) / 2

    def _switch_cal_off(self) -> None:
        if self.own_correction is Correction.DEVICE:
            self._switched_cal_off = True
            self._shell.ask("cal off")
        if self._ask_correction() is not Correction.NONE:
            raise InputError(f"{self.name} cannot be made to send raw data; use its own calibration")

    def segments(self, plan: Plan) -> list[Plan]:
        if self._has_scan:
            in_time = int(_SEGMENT_SECONDS / (self._point_seconds or _POINT_SECONDS))
            return plan.segments(max(min(self.most_points, in_time), 3))
        f = plan.frequencies()
        size = next(size for size in _SCREEN_DIVISIONS if size <= plan.points)
        firsts = [min(first, plan.points - size) for first in range(0, plan.points, size)]
        return [Plan(int(f[first]), int(f[first + size - 1]), size) for first in firsts]

    def measure(self, segment: Plan, ports: int) -> Readings:
        seconds = REPLY_SECONDS + 1.5 * segment.points * (self._point_seconds or _POINT_SECONDS)
        self._scan_deadline = time.monotonic() + seconds
        arguments = f"{segment.start} {segment.stop} {segment.points}"
        mask = _FREQUENCY | _S11 | (_S21 if ports == 2 else 0)
        if self._has_binary:
            readings = self._scan_binary(arguments, mask | (_RAW if self._raw else 0), ports, seconds)
        elif self._has_mask:
            table = self._shell.table(f"scan {arguments} {mask}", 1 + 2 * ports, seconds)
            readings = Readings(table[:, 0], complex_columns(table[:, 1:]))
        elif self._has_scan:
            self._scan(f"scan {arguments}", seconds)
            readings = self._stored(segment, ports)
        else:
            readings = self._from_screen(segment, ports)
        self._scan_deadline = 0.0
        self.require_frequencies(readings.f, segment)
        return readings

    def _scan(self, command: str, seconds: float) -> None:
        self._shell.refuse_errors(self._shell.ask(command, seconds))

    def _scan_binary(self, arguments: str, mask: int, ports: int, seconds: float) -> Readings:
        self._shell.send(f"scan_bin {arguments} {mask}")
        header = self.port.read(4, seconds)
        sent_mask, count = struct.unpack("<HH", header)
        fields = _FREQUENCY | _S11 | _S21 | _BINARY
        if sent_mask & fields != (mask | _BINARY) & fields or count > self.most_points:
            self.port.received[:0] = header
            self._shell.refuse_errors(self.port.drain().decode("ascii", "replace").splitlines())
            raise self.bad_reply("the analyser sent stray bytes before its data")
        layout = np.dtype([("f", "<u4"), ("s", "<c8", (ports,))])
        records = np.frombuffer(self._shell.block(count * layout.itemsize), layout)
        return Readings(records["f"].astype(float), records["s"].astype(complex))

    def _frequencies(self) -> Reals:
        return self._shell.table("frequencies", 1)[:, 0]

    def _data(self, channel: int, points: int) -> Complexes:
        """Some firmware pads it with stale rows."""
        values = complex_columns(self._shell.table(f"data {channel}", 2))[:points, 0]
        self.require_count(len(values), points)
        return values

    def _stored(self, swept: Plan, ports: int) -> Readings:
        """The last sweep, from the analyser's memory."""
        f = self._frequencies()[: swept.points]
        self.require_frequencies(f, swept)
        return Readings(f, np.column_stack([self._data(channel, swept.points) for channel in range(ports)]))

    def _from_screen(self, segment: Plan, ports: int) -> Readings:
        """Set the screen's sweep, and wait until the readings of the last range have all been replaced."""
        swept = Plan(segment.start, segment.stop, _SCREEN_POINTS)
        old_f, old = self._frequencies(), self._data(0, _SCREEN_POINTS)
        self._shell.ask(f"sweep {swept.start} {swept.stop}")
        self._shell.ask("resume")
        for _ in range(3):
            self.port.pause(SCREEN_SWEEP_SECONDS)
            f, s = self._stored(swept, ports)
            # A value that is the same everywhere cannot be told from its successor.
            can_tell = len(old_f) == len(f) and np.any(old != old[0])
            if not (can_tell and np.any((s[:, 0] == old) & (abs(f - old_f) > 1e-3 * f))):
                stride = (_SCREEN_POINTS - 1) // (segment.points - 1)
                return Readings(f[::stride], s[::stride])
        raise AnalyserError(f"{self.port.path}: the analyser still holds the readings of its last range; is it paused?")
