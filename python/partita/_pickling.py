"""Stored objects carry a format number, so that every later release can read them."""

import pickle
from typing import Any

FORMAT = 1


def stamped(**fields: Any) -> dict[str, Any]:
    return {"format": FORMAT, **fields}


def check_format(state: dict[str, Any]) -> None:
    if state["format"] > FORMAT:
        raise pickle.UnpicklingError(
            f"this object was stored in format {state['format']}, by a later release of Partita;"
            f" this release reads formats up to {FORMAT}"
        )
