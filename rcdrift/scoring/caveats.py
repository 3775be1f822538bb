"""What a reader of a selection's statistics should know, and their figures do not show."""

import numpy as np
import pandas as pd

from rcdrift.catalogue import Catalogue
from rcdrift.scoring.measured import count_tests, pooled_rows, selected_rows
from rcdrift.selection import ALL, Selection, check_names
from schema.vocabulary import UNITS, Quantity, Ratio

_FRACTIONS = ("rho_l", "rho_sx", "rho_s", "theta_y", "theta_u")
_MAY_BE_UNKNOWN = ("is_lower_bound", "failure_class", "loading")
# No test has a steel ratio or a drift this large.
_SURELY_PERCENT = 0.4


def caveats(
    catalogue: Catalogue, quantity: str = "theta_u", selection: Selection = ALL, *, pooled: bool = True
) -> list[str]:
    """Sentences on what is not known of the selected tests, and on limits that look like percentages.

    Without `pooled`, every record of a test counts, as when scores are grouped by collection.
    """
    check_names("quantity", [quantity], Quantity)
    with catalogue.reading() as connection:
        records, rows = selected_rows(connection, selection, quantity)
    rows = pooled_rows(records, rows) if pooled else rows
    tests = count_tests(records, rows)
    bounds, failures, loadings, inferred, assumed = (
        count_tests(records, rows[which[rows]])
        for which in (
            *(pd.isna(records[column].array) for column in _MAY_BE_UNKNOWN),
            np.asarray(records["failure_source"].array == "inferred"),
            records["layout_assumed"].to_numpy(dtype=bool, na_value=False),
        )
    )
    in_range = "which does not put them outside a formula's range"
    unknown = {
        "it is not known whether the value is a lower bound, so they count as results": bounds,
        f"it is not known how they failed, {in_range}": failures,
        f"it is not known how they were loaded, {in_range}": loadings,
        "no source gives the failure mode, which is inferred from Vp/Vo": inferred,
        "the source gives only totals, so a typical layout of bars or ties is assumed": assumed,
    }
    sentences = [
        f"For {count:,} of the {tests:,} selected tests {what}." for what, count in unknown.items() if count
    ]
    for name in _FRACTIONS:
        for limit in selection.ranges.get(name, ()):
            if limit is not None and limit > _SURELY_PERCENT:
                sentences.append(f"The limits of {name} are fractions: {limit:g} % is {limit / 100:g}.")
                break
    return sentences


def percent_hint(formula: str, quantity: str, median: float | None, ratio: str) -> str | None:
    """Internal: papers print drifts in per cent, so a typed formula is often 100 times too large."""
    over = median and (median if ratio == Ratio.CALC_EXP else 1 / median)
    if over and UNITS[Quantity(quantity)] == "rad" and 20 < over < 500:
        return (
            f"{formula} is about {over:.0f} times the measured drift. If it gives per cent, divide it by 100."
        )
    return None
