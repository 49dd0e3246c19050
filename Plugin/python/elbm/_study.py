"""A table of solves over the values of one keyword."""
import os
from collections.abc import Iterable
from typing import Any

import numpy
from numpy.typing import NDArray

from ._errors import Error, printable
from ._geometry import Geometry, check_keywords
from ._results import Sweep
from ._solving import flow_of
from ._stored import Stored

# These are columns even where they do not vary, as in a sweep over the Knudsen number.
_FIGURES = ("Knudsen", "Q", "MeanPressure", "MassFlowRate", "Permeability", "FlowRateError",
            "Damping", "Stiffness", "QualityFactor", "Converged", "Steps", "Model")


def study_of(name: str, values: Iterable[Any], geometry: Geometry | None,
             properties: dict[str, Any]) -> tuple[Sweep, list[str]]:
    samples = _samples_of(name, values, geometry, properties)
    column = _column_of(samples)
    cases = [(value, properties) if name == "Input" else (geometry, {**properties, name: value})
             for value in samples]
    for case in cases:  # so that a slip in the last value does not wait for the other solves
        check_keywords("ELBMSource", "ELBMSolver", *case)

    summaries: list[dict[str, Any]] = []
    flat: set[bool] = set()
    raised: dict[str, list[str]] = {}  # the samples at which each warning came
    for label, case in zip(map(str, column.tolist()), cases):
        try:
            flow, doubts = flow_of(*case)
        except Error as cause:
            error = Error(f"At {name} = {label}: {cause}")
            error.finished = _table_of(name, column, summaries, flat) if summaries else None
            raise error from None
        summaries.append(flow.summary)
        flat.add(flow.cells["Solid"].ndim == 2)
        del flow  # before the next takes its memory
        for line in dict.fromkeys(doubts):
            raised.setdefault(line, []).append(label)
    return _table_of(name, column, summaries, flat), [
        line if len(labels) == len(cases) else f"At {name} = {', '.join(labels)}: {line}"
        for line, labels in raised.items()]


def _samples_of(name: str, values: Iterable[Any], geometry: Geometry | None,
                properties: dict[str, Any]) -> list[Any]:
    if not isinstance(name, str):
        raise TypeError(f"name is a {type(name).__name__}. Give a keyword's name first, as in "
                        'study("Height", [1e-6, 2e-6]).')
    if name in properties or (name == "Input" and geometry is not None):
        raise TypeError(f"{name} is both studied and given as a keyword. Leave the keyword out.")
    if isinstance(values, (str, bytes)) or not numpy.iterable(values):
        raise TypeError(f"values = {values!r} is not a list. Give one of the values of {name}.")
    samples = list(values)
    if not samples:
        raise Error(f"values is empty. Give at least one value of {name}.")
    return samples


def _column_of(samples: list[Any]) -> NDArray[Any]:
    """Masks and proxies go by their places in the list."""
    if all(isinstance(each, (str, bytes, os.PathLike)) for each in samples):
        return numpy.array([printable(os.fspath(each)) for each in samples])
    if all(isinstance(each, (int, float, list, tuple, numpy.generic, numpy.ndarray))
           for each in samples) and len({numpy.array(each, object).shape for each in samples}) == 1:
        column = numpy.array(samples)
        if column.ndim <= 2 and column.dtype.kind in "biuf":
            return column.astype(int) if column.dtype == bool else column
    return numpy.arange(len(samples))


def _table_of(name: str, column: NDArray[Any], summaries: list[dict[str, Any]],
              flat: set[bool]) -> Sweep:
    """What differs between the samples is a column, and the rest is the summary."""
    columns, constants = {name: column[:len(summaries)]}, {}
    for key in dict.fromkeys([*_FIGURES, *(key for each in summaries for key in each)]):
        found = [each[key] for each in summaries if key in each]
        if not found or key == "Warnings":
            continue
        if key not in _FIGURES and found.count(found[0]) == len(summaries):
            constants[key] = numpy.array(found[:1])
            continue
        blank = "" if isinstance(found[0], str) else numpy.full(numpy.shape(found[0]), numpy.nan)
        solved = numpy.array([each.get(key, blank) for each in summaries])
        if key != name:
            columns[key] = solved
        elif solved.dtype.kind == "U" and not numpy.array_equal(solved, columns[name]):
            columns[f"{name}Used"] = solved  # what Automatic picked
    constants.pop(name, None)
    return Sweep(Stored({"RowData": columns, "FieldData": constants}),
                 next(iter(flat)) if len(flat) == 1 else None)
