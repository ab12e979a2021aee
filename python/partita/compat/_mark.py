"""Tells `partita run` of a call, as the C libraries do in rust/capi/src/guest.rs."""

import os
from contextlib import suppress


def leave_mark() -> None:
    if path := os.environ.get("PARTITA_RUN_MARK"):
        with suppress(OSError), open(path, "x"):
            pass
