"""Ranking formulas on the same tests: who leads, who cannot be told from the leader, who beats a constant.

The error of a formula is √(μ² + σ²) of a normal law fitted to ln(exp/calc) with lower bounds censored. It
counts bias and scatter alike, and without lower bounds it is the root mean square of the log ratio.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from analytics.members.variables import Array, Mask
from analytics.statistics.bootstrap import study_counts
from analytics.statistics.studies import Codes, effective_studies, sum_by

MIN_TESTS, MIN_STUDIES, MIN_RESULTS = 20, 4, 10
# Beyond this many studies, several are held out of the constant together.
_MOST_FOLDS = 200
# A variance that keeps the fit finite where a formula is exact.
_FLOOR = 1e-12


@dataclass(frozen=True)
class Ranking:
    """By formula, with the constant last. `constant` is its value for each test.

    A formula is `behind` if some other is surely better. The rest hold the truly best, at the level asked.
    """

    error: Array
    leader: int
    behind: Mask
    beats_constant: Mask
    constant_is_better: bool
    constant: Array


def why_unranked(bounded: Mask, study: Codes) -> str | None:
    tests, studies, results = len(study), len(np.unique(study)), int((~bounded).sum())
    if tests < MIN_TESTS or studies < MIN_STUDIES:
        have = f"{tests} test{'s' * (tests != 1)} from {studies} stud{'y' if studies == 1 else 'ies'}"
        return f"a ranking takes {MIN_TESTS} tests from {MIN_STUDIES} studies, and these are {have}"
    if results < MIN_RESULTS:
        return f"a ranking takes {MIN_RESULTS} tests that are not lower bounds, and these have {results}"
    if len(np.unique(study[~bounded])) < 2:
        return "all the tests that are not lower bounds come from one study"
    return None


def _censored_normal(y: Array, bounded: Mask, weight: Array) -> tuple[Array, Array, Array]:
    """For each column: μ, σ, and each test's influence on ln(μ² + σ²).

    Newton's method in Olsen's parameters a = μ/σ and t = 1/σ, where the likelihood is concave.
    """
    total, measured = weight.sum(axis=0), ~bounded[:, None]
    mean = (weight * y).sum(axis=0) / total
    scale = np.sqrt((weight * (y - mean) ** 2).sum(axis=0) / total + _FLOOR)
    z, floor = (y - mean) / scale, _FLOOR / scale**2
    a, t = np.zeros_like(mean), np.ones_like(mean)
    for _ in range(100):
        u = a - t * z
        slope, bend = -u, np.ones_like(u)
        slope[bounded] = np.sqrt(2 / np.pi) / special.erfcx(-u[bounded] / np.sqrt(2))
        bend[bounded] = slope[bounded] * (u[bounded] + slope[bounded])
        score_a, score_t = weight * slope, weight * (measured / t - slope * z - floor * t)
        bend *= weight
        aa, at = bend.sum(axis=0), -(bend * z).sum(axis=0)
        tt = (bend * z**2 + weight * (measured / t**2 + floor)).sum(axis=0)
        shift_a = (tt * score_a - at * score_t) / (aa * tt - at**2)
        shift_t = (aa * score_t - at * score_a) / (aa * tt - at**2)
        step_a, step_t = shift_a.sum(axis=0), shift_t.sum(axis=0)
        if max(np.abs(step_a).max(), np.abs(step_t / t).max()) < 1e-9:
            break
        # t stays positive.
        damping = 1 / np.maximum(1, -2 * step_t / t)
        a, t = a + damping * step_a, t + damping * step_t
    mu, sigma = mean + scale * a / t, scale / t
    change = mu * sigma * shift_a - (mu * sigma * a + sigma**2) / t * shift_t
    return mu, sigma, 2 * change / (mu**2 + sigma**2)


def held_out_constant(exp: Array, bounded: Mask, study: Codes) -> Array:
    """For each test, the median of a lognormal law fitted to the other studies."""
    fold = study % _MOST_FOLDS
    others = (fold[:, None] != np.arange(fold.max() + 1)).astype(np.float64)
    constants: Array = np.exp(_censored_normal(np.log(exp)[:, None], bounded, others)[0])
    return constants[fold]


def _surely_worse(log_error: Array, influence: Array, study: Codes, level: float) -> Mask:
    """[k, j]: whether k is worse than j, allowing for all the rivals that k has.

    Each resample of studies serves every formula. The bar for k is the quantile of its largest studentised
    difference from any rival: Hsu's comparisons with the best, by the bootstrap-t. It takes differences
    of either sign, since with few studies one tail alone sets the bar too low.
    """
    sums, sizes = sum_by(study, influence), np.bincount(study).astype(np.float64)
    formulas, counts = len(log_error), study_counts(len(sizes))
    first, second = np.triu_indices(formulas, 1)
    paired = (sums[:, first] - sums[:, second]).T
    t = np.zeros((formulas, formulas))
    scatter = ((paired - np.outer(paired.sum(axis=1), sizes / sizes.sum())) ** 2).sum(axis=1)
    t[first, second] = (log_error[first] - log_error[second]) / np.sqrt(scatter.clip(_FLOOR))
    t -= t.T
    # In a resample, t² = shift² / Σ (paired − shift · size / tests)² over the studies drawn.
    drawn = counts[1:].T
    tests = sizes @ drawn
    shifts, by_size, square = sums.T @ drawn, 2 * sums.T * sizes @ drawn / tests, sizes**2 @ drawn / tests**2
    squares = np.split(paired**2 @ drawn, np.flatnonzero(np.diff(first)) + 1)
    largest = np.zeros_like(shifts)
    # A formula's later rivals at a time, and in place: arrays of all the pairs outgrow the processor's cache.
    for k, variance in enumerate(squares):
        shift = shifts[k] - shifts[k + 1 :]
        variance += shift * (shift * square - by_size[k] + by_size[k + 1 :])
        shift *= shift
        shift /= np.maximum(variance, _FLOOR, out=variance)
        np.maximum(largest[k], shift.max(axis=0), out=largest[k])
        np.maximum(largest[k + 1 :], shift, out=largest[k + 1 :])
    # Resamples cannot show a kind of study that the sample lacks, so Student's t sets a floor.
    effective = max(float(effective_studies(study)[0]), 1.01)
    floor = special.stdtrit(effective - 1, (1 + level) / 2) * np.sqrt(effective / (effective - 1))
    place = math.ceil(level * (len(tests) - 1))
    bar = np.maximum(np.sqrt(np.partition(largest, place)[:, place]), floor)
    worse: Mask = t > bar[:, None]
    return worse


def rank(exp: Array, calc: Array, bounded: Mask, study: Codes, level: float = 0.95) -> Ranking:
    """`calc` has a column for each formula. The tests must pass `why_unranked`."""
    constant = held_out_constant(exp, bounded, study)
    margins = np.log(exp[:, None] / np.column_stack([calc, constant]))
    mu, sigma, influence = _censored_normal(margins, bounded, np.ones((len(exp), 1)))
    error = np.hypot(mu, sigma)
    worse, leader = _surely_worse(2 * np.log(error), influence, study, level), int(error[:-1].argmin())
    behind = np.asarray(worse[:, :-1].any(axis=1))
    return Ranking(error, leader, behind, worse[-1], bool(worse[leader, -1]), constant)
