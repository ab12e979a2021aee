"""`python -m partita` is the `partita` command."""

from partita.cli import main

__all__: list[str] = []

if __name__ == "__main__":
    main()
