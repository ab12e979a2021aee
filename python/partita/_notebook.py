"""Results as a notebook shows them."""

import html
import re


def table(summary: str) -> str:
    """The lines of a summary, each a name and a value set apart by blanks, as HTML."""
    rows = []
    for line in summary.splitlines():
        name, *value = map(html.escape, re.split(" {2,}", line, maxsplit=1))
        left = 'style="text-align: left"'
        rows.append(f"<tr><th {left}>{name}</th><td {left}>{''.join(value)}</td></tr>")
    return f"<table>{''.join(rows)}</table>"
