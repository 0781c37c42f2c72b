"""Reads and makes data files for a test."""

import numpy as np

from npar.data.columns import string_column
from npar.data.dataset import Dataset
from npar.data.reading import read_data


def read(path, **options):
    """The dataset, and the messages as (severity, text)."""
    messages = []
    return read_data(path, tell=lambda *message: messages.append(message), **options), messages


def values(dataset):
    """{name: values}, with None for system-missing."""
    return {name: [None if v != v else v for v in dataset.column(name).tolist()] for name in dataset.names}


def dataset_of(*pairs):
    """A dataset of (variable, values) pairs."""
    dataset = Dataset(len(pairs[0][1]))
    for variable, cells in pairs:
        dataset.put(variable, string_column(list(cells)) if variable.is_string else np.array(cells, dtype=float))
    return dataset
