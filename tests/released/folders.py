"""The folders that `record` has written, one for each release."""

import json
from pathlib import Path

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


def entries(release, kind):
    """`kind` is "interface", "pickles" or "files"."""
    return json.loads((release / f"{kind}.json").read_bytes())
