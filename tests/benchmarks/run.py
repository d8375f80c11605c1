"""`make bench`: each figure beside its peer or floor, from the same run. Name parts to run only those."""

import os
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import in_process
import in_terminal
from in_terminal import FLOOR, LARGE, RFTILES, filter_design


def report(work, figure, target="", met=False):
    print(f"{'ok' if met else 'MISS' if target else '':<6}{work:<44}{figure:<52}{target}", flush=True)


def start():
    (plot, answer), (floor, floor_answer) = in_terminal.start_up()
    figure = f"{plot / floor:.2f} × floor ({plot:.2f} s, {floor:.2f} s)"
    report("Start to first plot", figure, "≤ 1.6 ×", plot <= 1.6 * floor)
    report("Start to a key's answer", f"{answer / floor_answer:.2f} × floor ({answer:.2f} s, {floor_answer:.2f} s)")


def keys():
    floor = in_terminal.tuning(FLOOR, LARGE)[0]
    for size, most in (((80, 24), 3000), (LARGE, 6000)):
        seconds, count, idle = in_terminal.tuning([RFTILES, filter_design()], size)
        report(
            f"Bytes a key, {size[0]}×{size[1]}",
            f"{count:.0f}, and {idle} when idle",
            f"≤ {most}, and 0",
            count <= most and not idle,
        )
    figure = f"{seconds / floor:.1f} × floor ({seconds * 1e3:.1f} ms, {floor * 1e3:.1f} ms)"
    report("Key to paint, 13 tiles, 401 points", figure, "≤ 5 ×", seconds <= 5 * floor)


def held():
    lag, pause = in_terminal.held_key([RFTILES, filter_design(100_001)], LARGE)
    report("Held key, 100,001 points", f"current after {lag:.2f} s; frames ≤ {pause:.2f} s apart", "≤ 1 s", lag <= 1)
    for size in ((80, 24), LARGE):
        lag, _ = in_terminal.held_key([RFTILES, "--low-bandwidth", filter_design()], size, 11_520)
        report(f"Held key, 115,200 baud, {size[0]}×{size[1]}", f"current after {lag:.2f} s", "≤ 0.5 s", lag <= 0.5)


def memory():
    floor, early, late = in_terminal.memory()
    report("Memory", f"{late / floor:.2f} × floor ({late:.1f} MB, {floor:.1f} MB)", "≤ 1.5 ×", late <= 1.5 * floor)
    report("Memory over 5,000 keys", f"{late - early:+.1f} MB", "flat", late - early < 0.03 * early)


def against(work, times, least):
    ours, theirs = times
    report(
        work,
        f"{theirs / ours:.2f} × as fast ({ours * 1e3:.1f} ms, {theirs * 1e3:.1f} ms)",
        f"≥ {least} ×",
        theirs >= least * ours,
    )


def peers():
    against("Solving 24 tiles, 1,001 points, in a loop", in_process.solving(1001, 20), 30)
    against("The same, one solve from cold", in_process.solving(1001), 30)
    against("Solving 24 tiles, 100,001 points", in_process.solving(100_001), 12)
    against("Reading a 100,001-point .s2p", in_process.reading(), 1.4)
    against("rftiles sweep, against import skrf", in_process.whole_process(), 1)


def growth():
    for name, (time, size) in in_process.growth().items():
        report(f"10 × {name}", f"{time:.1f} × the time, {size:.1f} × the memory", "about 10 ×", max(time, size) <= 13)


def aids():
    met, usual, worst, runs, loop = in_process.aids()
    report(
        "Optimising 6 values from 10 poor starts",
        f"{met} met; median {usual:.2f} s, worst {worst:.2f} s",
        "about 1 s",
        usual <= 1.2,
    )
    report(
        "1,000 tolerance runs, 10 tiles, 401 points",
        f"{runs:.2f} s, {loop / runs:.1f} × as fast as a loop",
        "about 1 s",
        runs <= 1.2,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for part in (start, keys, held, memory, peers, growth, aids):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part()
