"""Where the checkout and the real inputs are."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Real graphs and files, beside the checkout. A test that needs them skips if they are absent.
SHARED = ROOT.parent / "shared"
