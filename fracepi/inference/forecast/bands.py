"""Bands around a forecast, from its own past errors. An error counts only from the day on which it became known."""

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.data.periods import WEEK
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.scores import QUANTILES, band_of
from fracepi.inference.forecast.settings import Settings

_DEGREES_OF_FREEDOM = 5
_USUAL_ERROR = 0.16  # in the logarithm, a week ahead
_USUAL_WEIGHT = 5.0  # how many errors that counts for
_OWN_SHARE = 0.7  # of the first guess at the error, that which comes from the series' own changes
_REMEMBERED = 260  # periods
_CHECKED = 156  # periods over which the cover of the 95 % band is checked
_CHECK_WEIGHT = 25
_MOST_CORRECTION = (0.6, 1.3)


def _first_guess(history: History, logs: FloatArray) -> FloatArray:
    """By origin and horizon: the error that is expected before any is known."""
    if history.in_days:
        weeks = history.horizons / WEEK
        return np.tile(_USUAL_ERROR * np.maximum(weeks, np.sqrt(weeks)), (len(logs), 1))
    moves = np.minimum(np.abs(np.diff(logs, prepend=logs[0])), 1)
    own = 0.7 * (moves.cumsum() + 4 * _USUAL_ERROR) / (np.arange(len(logs)) + 4)
    return np.outer(_OWN_SHARE * own + (1 - _OWN_SHARE) * _USUAL_ERROR, history.horizons**0.7)


def _corrections(outside: FloatArray, known_from: IntArray, places: IntArray) -> FloatArray:
    """For each origin, the factor by which the 95 % band would have held 95 %, believed as far as the record goes."""
    found, is_known = np.ones(len(places)), ~np.isnan(outside)
    for row, place in enumerate(places):
        past = np.sort(outside[is_known & (known_from <= place) & (known_from >= place - _CHECKED)])
        if (count := len(past) / outside.shape[1]) >= 2:
            needed = min(max(past[round(0.95 * (len(past) - 1))], _MOST_CORRECTION[0]), _MOST_CORRECTION[1])
            found[row] = needed ** (count / (count + _CHECK_WEIGHT))
    return found


def spread_around(
    history: History, logs: FloatArray, centres: FloatArray, errors: FloatArray, settings: Settings
) -> FloatArray:
    """Quantiles of the logarithm, by origin, horizon and level. `logs` are the origins' own levels."""
    places, in_weeks = np.searchsorted(history.ends, history.origins[: len(logs)]), 1 / WEEK if history.in_days else 1
    known_from, first = places[:, None] + history.horizons, _first_guess(history, logs)
    sizes = np.minimum(
        np.abs(errors), 1 + history.horizons * in_weeks
    )  # one reporting accident must not widen them all
    overlap = history.horizons if history.in_days else 1  # daily forecasts share most of their error with neighbours
    spreads = np.empty_like(centres)
    for row, place in enumerate(places):
        past = slice(max(row - _REMEMBERED, 0), row)
        ages, own = place - known_from[past], sizes[past]
        likeness = np.exp(-settings.likeness * np.abs(centres[past] - centres[row]) * (not history.in_days))
        weights = ((ages >= 0) & ~np.isnan(own)) * settings.band_forgetting ** (ages * in_weeks) * likeness / overlap
        total = np.nansum(weights * own, axis=0) + _USUAL_WEIGHT * first[row]
        spreads[row] = total / (weights.sum(axis=0) + _USUAL_WEIGHT)
    shape = scipy.special.stdtrit(_DEGREES_OF_FREEDOM, QUANTILES)
    shape = shape * np.where(shape < 0, settings.below, settings.above)
    if not history.in_days:
        outside = errors / spreads / np.where(errors < 0, *band_of(shape, 0.95))
        spreads *= _corrections(outside, known_from, places)[:, None]
        spreads = np.minimum(spreads, settings.widest * np.sqrt(history.horizons))
    return np.asarray(centres[..., None] + spreads[..., None] * shape)
