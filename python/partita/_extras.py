"""The libraries that only an extra installs."""

import importlib
from typing import Any


class MissingExtraError(ModuleNotFoundError):
    """The message gives the install command."""


def require(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise MissingExtraError(
            f'{purpose} needs {error.name or module}; run pip install ".[{extra}]" in your clone'
            " of Partita",
            name=error.name,
        ) from None
