"""Make a tool's command."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import click

from ...core.design.design import Design
from ...core.documents.design_writer import save_design
from ...core.documents.file_fields import file_field
from ...core.errors import InputError, located, quoted
from ...core.formats.measured import Measured
from ...core.formats.textfile import as_path
from ...core.formats.touchstone.writer import write_network
from ...core.ladder.operands import Operand
from ...core.ladder.result_tables import strict_json
from ...core.values.fields.choices import Choice, Flag
from ...core.values.fields.field import Field
from ...core.values.fields.lists import ListOf
from ...core.values.fields.records import with_defaults
from ...core.values.fields.scope import Preferences, Scope
from ...core.values.lost_units import base_unit, lost_unit_notices
from ..plots.rect import draw_rect
from ..text import sentence
from ..tools.tool import Job, Outcome, Param, Tool
from .commands import FILE, current_user, example, print_plot, protect_measurements, table_options, takes_design
from .output import print_lines, warn


def _flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _flag(field: Field) -> str:
    return _flag_of(field.name)


def _click_param(param: Param) -> click.Parameter:
    field = param.field
    choices = click.Choice(field.choices, case_sensitive=False) if isinstance(field, Choice) else None
    options: dict[str, Any] = {"type": FILE if file_field(field) else choices, "metavar": param.metavar or None}
    if param.positional:
        return click.Argument(
            [field.name],
            required=field.required or not file_field(field),
            nargs=-1 if isinstance(field, ListOf) else 1,
            **options,
        )
    default = f" Default: {field.text(field.default)}." if field.default else ""
    if isinstance(field, Flag):
        options = {"is_flag": True}
    return click.Option(
        [_flag(field), field.name],
        help=sentence(field.help) + default,
        required=field.required and not field.when,
        multiple=isinstance(field, ListOf),
        **options,
    )


def _read(tool: Tool, given: dict[str, Any], user: Preferences) -> dict[str, Any]:
    scope, values = Scope(siblings=given, user=user), {}
    for param in tool.params:
        field, raw = param.field, given[param.field.name]
        if raw in (None, (), False):
            continue
        if isinstance(field, ListOf) and not param.positional:
            raw = field.separator.join(raw)
        pieces = [raw]
        if param.joined:
            pieces = raw.rpartition(param.joined[0])[::2]
            if not all(pieces):
                raise InputError(f"{quoted(raw)}: write it as {param.metavar}")
        for declared, piece in zip(param.fields, pieces, strict=True):
            if file_field(declared):
                values[declared.name] = declared.parse(piece, scope)  # its errors name the file
                continue
            with located(param.metavar if param.positional else _flag(field)):
                values[declared.name] = declared.parse(piece, scope)
            warn(lost_unit_notices(_flag(field), piece, base_unit(declared)))
    complete = with_defaults(tool.fields, values)
    for field in tool.fields:
        if field.name in values and not field.applies(complete):
            raise InputError(f"{_flag(field)} does not apply here")
        if field.required and field.applies(complete) and complete[field.name] in (None, ()):
            raise InputError(f"{_flag(field)} is needed here")
    return complete


def _flattened(values: Iterable[Any]) -> list[Any]:
    return [item for value in values for item in (_flattened(value) if isinstance(value, tuple) else [value])]


def _check_targets(targets: list[str], sources: list[Design | Measured]) -> None:
    paths = [os.path.realpath(as_path(target)) for target in targets]
    for target, path in zip(targets, paths, strict=True):
        protect_measurements(target, sources)
        if paths.count(path) > 1:
            raise InputError(f"{target}: two results cannot go to one file; give each its own name")


def _deliver(outcome: Outcome, output: str | None, form: str | None) -> None:
    warn([*outcome.notices, *(outcome.network.notices if outcome.network else ())])
    if output and outcome.network:
        warn(write_network(outcome.network, output, **outcome.writing))
    elif output:
        if outcome.design is None:
            raise InputError("-o has nothing to write; choose a network with --pick")
        save_design(outcome.design, output)
    if form == "json":
        sys.stdout.write(
            strict_json(outcome.facts) if outcome.facts is not None or not outcome.columns else outcome.columns.json()
        )
    elif form == "csv" and outcome.columns:
        sys.stdout.write(outcome.columns.csv())
    else:
        if outcome.plot:
            print_plot(partial(draw_rect, plot=outcome.plot), rows_to_spare=min(len(outcome.lines), 8) + 2)
        print_lines(outcome.lines)


@contextmanager
def _progress(slow: bool) -> Iterator[Callable[[float, str], bool]]:
    """Show progress on a terminal. Ctrl+C asks a slow tool to stop and keep its best."""
    stopped: list[object] = []
    shown, watched = [""], slow and sys.stderr.isatty()

    def report(share: float, remark: str) -> bool:
        if watched and shown[0] != (line := f"{share:4.0%} {remark}"):
            shown[0] = line
            sys.stderr.write(f"\r{line:<40}")
        return not stopped

    before = signal.signal(signal.SIGINT, lambda *_: stopped.append(True)) if slow else None
    try:
        yield report
    finally:
        if slow:
            signal.signal(signal.SIGINT, before)
        sys.stderr.write(f"\r{'':<40}\r" * bool(shown[0]))


def command_for(tool: Tool) -> click.Command:
    def callback(design: Design | None = None, **given: Any) -> None:
        job = Job(_read(tool, given, current_user()), design or Design())
        sources = [value.content for value in _flattened(job.values.values()) if isinstance(value, Operand)]
        _check_targets([given[name] for name in ("output", *tool.extras) if given.get(name)], [job.design, *sources])
        with _progress(tool.slow) as job.progress:
            outcome = tool.run(job)
        warn(job.design.notices)
        _deliver(outcome, given.get("output"), given.get("output_format"))
        wanted = [(extra, given[name]) for name, extra in outcome.extras.items() if given.get(name)]
        warn([notice for extra, path in wanted for notice in extra.write(as_path(path))])
        if tool.writes == "design" and outcome.design and not (given["output"] or given.get("output_format")):
            print_lines(["Nothing was saved; add -o FILE to keep the new design."])

    params = [_click_param(param) for param in tool.params]
    if tool.writes:
        is_network = tool.writes == "network"
        about = "The Touchstone file to write." if is_network else "The design file to write."
        params.append(click.Option(["-o", "--output"], type=FILE, required=is_network, metavar="OUT", help=about))
    params += [
        click.Option([_flag_of(name)], type=FILE, metavar="FILE", help=about) for name, about in tool.extras.items()
    ]
    if tool.formats:
        params.append(click.Option(["--format", "output_format"], type=click.Choice(("table", *tool.formats))))
    reads_files = any(map(file_field, tool.fields))
    return click.command(
        tool.command.split()[-1],
        params=params,
        help=f"{tool.title}.\n\n{tool.help}",
        short_help=tool.title,
        epilog=example(*tool.examples),
    )(takes_design(callback) if tool.on_design else table_options(callback) if reads_files else callback)
