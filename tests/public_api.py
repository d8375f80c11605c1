"""What a release promises: its names with their arguments, and its commands with theirs.

Run this at a release to record them: `python tests/public_api.py > tests/releases/VERSION.json`.
"""

import dataclasses
import inspect
import json

import click
from rftiles import core

_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    # A record's default may gain fields, and may be made by a factory.
    is_plain = isinstance(value, bool | int | float | complex | str | tuple | None)
    return repr(value) if is_plain else "an object"


def describe_arguments(function):
    """By name, how each argument is passed and what it defaults to."""
    arguments = {}
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        passed = parameter.kind.description + (f" {place}" if parameter.kind in _POSITIONAL else "")
        is_variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        arguments[parameter.name] = passed if is_variadic else f"{passed}, {_default(parameter.default)}"
    return arguments


def _describe_class(name, cls):
    found = {name: describe_arguments(cls)}
    members = {member for base in cls.__mro__ if base.__module__.startswith("rftiles") for member in vars(base)}
    if dataclasses.is_dataclass(cls):
        members |= {field.name for field in dataclasses.fields(cls)}
    for member in sorted(members):
        if member == "__getitem__" or not member.startswith("_"):
            value = getattr(cls, member, None)
            is_method = inspect.isfunction(value) or inspect.ismethod(value)
            found[f"{name}.{member}"] = describe_arguments(value) if is_method else {}
    return found


def describe_module(module, prefix=""):
    found = {}
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.ismodule(value):
            found |= describe_module(value, f"{name}.")
        elif inspect.isclass(value):
            found |= _describe_class(prefix + name, value)
        else:
            found[prefix + name] = describe_arguments(value)
    return found


def describe_command(command, name="rftiles"):
    arguments, place = {}, 0
    context = click.Context(command)
    for param in command.params:
        need = "required" if param.required else "optional"
        if isinstance(param, click.Argument):
            place += 1
            spellings, takes = [f"argument {place}"], "many" if param.nargs == -1 else "one"
        else:
            spellings, takes = [*param.opts, *param.secondary_opts], "flag" if param.is_flag else "value"
        for spelling in spellings:
            arguments[spelling] = f"{takes}, {need}"
            arguments |= {f"{spelling} {choice}": "choice" for choice in getattr(param.type, "choices", ())}
        if isinstance(param, click.Option) and param.multiple:
            arguments[f"{param.opts[-1]} again"] = "repeats"
    found = {name: arguments}
    if isinstance(command, click.Group):
        for word in command.list_commands(context):
            found |= describe_command(command.get_command(context, word), f"{name} {word}")
    return found


def describe(cli):
    return describe_module(core) | describe_command(cli)


def breaks(released, current):
    """How a program written against `released` would fail with `current`."""
    found = []
    for name, before in released.items():
        if name not in current:
            found.append(f"{name} is gone")
            continue
        now = current[name]
        for argument, was in before.items():
            became = now.get(argument, "gone")
            if became != was and not _made_optional(was, became):
                found.append(f"{name}: {argument} was {was}, and is {became}")
        for argument in now.keys() - before.keys():
            if now[argument].endswith(", required"):
                found.append(f"{name}: {argument} is new and required")
    return found


def _made_optional(was, became):
    return was.endswith(", required") and became.startswith(was.removesuffix("required"))


if __name__ == "__main__":
    from rftiles.tui.cli.main import cli

    lines = (f"{json.dumps(name)}: {json.dumps(arguments)}" for name, arguments in describe(cli).items())
    print("{\n" + ",\n".join(lines) + "\n}")
