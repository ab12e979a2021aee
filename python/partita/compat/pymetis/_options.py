"""`Options`, and the settings that it stands for."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from partita._errors import warn
from partita.compat._settings import Settings
from partita.compat.pymetis._codes import OptionKey

UNSET = -1
_NAMES = frozenset(name.lower() for name in vars(OptionKey) if name.isupper())


class InputError(ValueError, RuntimeError):
    """A bad value, for which a program written against PyMetis expects a `RuntimeError`."""


class Options:
    """METIS's options as integer attributes, each -1 until it is set.

    `ufactor`, `objtype`, `contig`, `minconn`, `numbering`, `ncuts`, `nseps` and `seed` are
    honoured. `ptype`, `gtype` and `ncommon` stand in for an argument that is left at its default.
    `ctype`, `iptype`, `rtype`, `niter`, `no2hop`, `compress`, `ccorder`, `pfactor` and `dbglvl`
    tune or trace METIS's own heuristics, and have no effect. The rest belong to its programs.
    """

    def __init__(self, **kwargs: int) -> None:
        for name, value in kwargs.items():
            setattr(self, name, value)

    def __getattr__(self, name: str) -> int:
        # Python asks here only for what was never set.
        _check_name(name)
        return UNSET

    def __setattr__(self, name: str, value: int) -> None:
        _check_name(name)
        try:
            vars(self)[name] = int(operator.index(value))
        except TypeError:
            raise TypeError(f"option {name} must be an integer, not {value!r}") from None

    def set_defaults(self) -> None:
        """Unsets every option."""
        vars(self).clear()

    def __repr__(self) -> str:
        return f"Options({', '.join(f'{name}={value}' for name, value in vars(self).items())})"


def _check_name(name: str) -> None:
    if name not in _NAMES:
        raise AttributeError(f"{name!r} is not an option; there are {', '.join(sorted(_NAMES))}")


def copied_options(options: Any) -> Options:
    """A copy that a call may change. It also reads PyMetis's own `Options`, by their attributes."""
    if options is None:
        return Options()
    if not hasattr(options, "numbering"):
        raise TypeError(f"options must be an Options, not {type(options).__name__}")
    copy = Options(**{name: getattr(options, name, UNSET) for name in _NAMES})
    for name, remedy in ("tpwgts", "the argument tpwgts"), ("ubvec", "Options.ufactor"):
        if getattr(copy, name) != UNSET:
            message = f"Options.{name} has no effect, here or in PyMetis; use {remedy}"
            warn(message)
    return copy


def first_number(options: Options) -> int:
    """What vertices, nodes and parts are counted from."""
    with _as_input_error():
        return Settings.first_number(options.numbering)


def partition_settings(options: Options) -> Settings:
    with _as_input_error():
        return Settings.of_codes(vars(options), is_ordering=False)


def ordering_settings(options: Options) -> Settings:
    with _as_input_error():
        return Settings.of_codes(vars(options), is_ordering=True)


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(str(error)) from None
