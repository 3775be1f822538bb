"""The accuracy that sources printed, to set beside ours."""

from collections.abc import Sequence

import pandas as pd

import rcdrift
from dashboard.session import ask, shared
from dashboard.widgets import labels, tables


@shared
def headline_figures(quantity: str, ratio: str, collections: Sequence[str]) -> dict[str, str]:
    """Each formula's printed figure in this direction, by preference on a whole selected collection."""
    printed = ask(rcdrift.published_statistics, quantity).dropna(subset=["formula", "mean"])
    # The reciprocal of a mean is not the mean of the reciprocals, so it cannot be set beside ours.
    printed = printed[~printed["notes"].str.contains("reciprocal", na=False) & (printed["ratio"] == ratio)]
    unlike = pd.DataFrame(
        {
            "collection": ~printed["collection"].isin(collections),
            "subset": printed["subset"].notna(),
        }
    )
    best = printed.loc[unlike.sort_values(list(unlike.columns), kind="stable").index].drop_duplicates(
        "formula"
    )
    return {
        row["formula"]: f"{row['mean']:.2f}"
        + (f", CV {100 * row['cv']:.0f} %" if pd.notna(row["cv"]) else "")
        + f" ({labels.collection(row['collection'])})"
        for row in best.to_dict("records")
    }


def show(printed: pd.DataFrame) -> None:
    columns = "method collection subset ratio n mean median cv definition source notes"
    tables.show(
        printed,
        "published",
        tables.headings(printed, columns, collection="Tests"),
        about="Published figures",
    )
