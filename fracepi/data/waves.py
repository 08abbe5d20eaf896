"""The separate waves in a series, since a model with fixed rates describes one at a time."""

from itertools import pairwise

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.data.reading import Reading
from fracepi.data.series import Series, Stated

_SMOOTHING_DAYS = 14
_FALL = 0.5  # a peak counts if the series falls to this share of it before rising higher, on both sides
_SMALLEST = 0.02  # of the highest peak
_QUIET = 0.01  # of a wave's own peak


def waves(reading: Reading, kind: Stated) -> list[tuple[int, int]]:
    """The first and last day of each, from trough to trough. Empty unless there are several."""
    return _waves(np.array(reading.days), np.array(reading.values), kind)


def has_several_waves(series: Series) -> bool:
    return bool(_waves(*series.points(), series.kind))


def _waves(reported: IntArray, values: FloatArray, kind: Stated) -> list[tuple[int, int]]:
    days = np.arange(reported[0], reported[-1] + 1)
    if not 4 * _SMOOTHING_DAYS < len(days) < 40_000:
        return []
    daily = np.interp(days, reported, values)
    daily = np.gradient(daily) if kind in ("cumulative", "deaths") else daily
    smooth = scipy.ndimage.uniform_filter1d(daily, _SMOOTHING_DAYS)
    peaks, found = scipy.signal.find_peaks(smooth, height=_SMALLEST * smooth.max(), prominence=0)
    peaks = peaks[found["prominences"] > _FALL * np.abs(found["peak_heights"])]
    if len(peaks) < 2:
        return []
    troughs = [0, *(a + int(smooth[a:b].argmin()) for a, b in pairwise([*peaks, len(days)]))]
    starts = (
        start + int((smooth[start:] > _QUIET * smooth[peak]).argmax())
        for start, peak in zip(troughs, peaks, strict=False)
    )
    return [(int(days[start]), int(days[end])) for start, end in zip(starts, troughs[1:], strict=True)]
