"""A partition's measures on standard output, for a person or for a program."""

import json
import math

import click
import numpy as np

import partita

__all__: list[str] = []

JSON_KEYS = ("k", "cut", "volume", "cost", "imbalance", "underload", "balanced", "part_weights")


def show(result: partita.Partition, *, as_json: bool) -> None:
    if as_json:
        measures = {key: np.asarray(getattr(result, key)).tolist() for key in JSON_KEYS}
        if result.migrated is not None:
            measures["migrated"] = result.migrated
        if result.timings is not None:
            measures["timings"] = result.timings.to_dict()
        # JSON has no infinity, which is the imbalance of weight in a part whose target is 0.
        measures = {key: None if value == math.inf else value for key, value in measures.items()}
        click.echo(json.dumps(measures))
    else:
        click.echo(result.summary())
