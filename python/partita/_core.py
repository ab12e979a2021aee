"""A stand-in for the compiled extension, which Python loads in preference to this file.

It explains a missing build. It also shows the extension to import-linter, which sees only source
files and would otherwise count each `from partita import _core` as an import of the whole package.
"""

raise ImportError(
    "Partita's compiled extension is missing, or was built for another platform;"
    " in a checkout, `pip install --editable .` builds it"
)
