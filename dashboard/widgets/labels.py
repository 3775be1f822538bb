"""What a reader sees in place of column names and stored words."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

import rcdrift
from dashboard.session import ask, shared


@dataclass(frozen=True)
class Label:
    """A column's heading, and for numbers the factor to its unit and the decimals shown."""

    name: str
    unit: str = ""
    scale: float = 1.0
    decimals: int | None = None
    help: str | None = None

    def __str__(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    @property
    def axis(self) -> str:
        """For an axis, where a lone symbol says too little."""
        return f"{self.help.partition(',')[0]} {self}" if self.help else str(self)

    def named(self, name: str) -> "Label":
        return Label(name, self.unit, self.scale, self.decimals)

    def show(self, value: float) -> str:
        """A value with its unit."""
        if value != value:
            return "–"
        value *= self.scale
        any_size = ",.0f" if 1e4 <= abs(value) < 1e9 else ".4g"
        digits = format(value, any_size if self.decimals is None else f",.{self.decimals}f")
        return f"{digits} {self.unit}".strip()


def percent(name: str, decimals: int = 2, help: str | None = None) -> Label:
    return Label(name, "%", 100, decimals, help)


def ratio(name: str, help: str | None = None) -> Label:
    return Label(name, decimals=2, help=help)


def count(name: str, help: str | None = None) -> Label:
    return Label(name, decimals=0, help=help)


PARAMETERS = {
    "axial_ratio": ratio("ν", "Axial load ratio, N/(Ag fc)"),
    "shear_span_ratio": Label("Ls/h", decimals=1, help="Shear span ratio"),
    "fc_mpa": Label("fc", "MPa", decimals=1, help="Concrete strength"),
    "rho_l": percent("ρl", help="Longitudinal steel ratio"),
    "rho_s": percent("ρs", help="Volumetric tie ratio"),
    "rho_sx": percent("ρsx", help="Tie ratio, parallel to the load, over b·s"),
    "confinement": Label("α ρsx fyw/fc", decimals=3, help="Effective confinement"),
    "fy_mpa": Label("fy", "MPa", decimals=0, help="Yield stress of the bars"),
    "h_mm": Label("h", "mm", decimals=0, help="Section depth"),
    "year": count("Year"),
    "strength_ratio": ratio("Vp/Vo", "Shear at the flexural strength over the shear strength"),
}
COLUMNS = PARAMETERS | {
    "b_mm": Label("b", "mm", decimals=0),
    "ls_mm": Label("Ls", "mm", decimals=0),
    "fyw_mpa": Label("fyw", "MPa", decimals=0),
    "axial_kn": Label("N", "kN", decimals=0),
    "theta_y": percent("θy", help="Measured yield drift"),
    "theta_u": percent("θu", help="Measured ultimate drift"),
    "theta_peak": percent("θpeak", help="Measured drift at the peak load"),
    "theta_spalling": percent("θspall", help="Measured drift at spalling"),
    "theta_buckling": percent("θbb", help="Measured drift at bar buckling"),
    "theta_axial": percent("θa", help="Measured drift at axial failure"),
    "shear_max_kn": Label("Vmax", "kN", decimals=1, help="Measured peak shear"),
    "theta_u_is_lower_bound": Label("θu is a lower bound"),
    "is_lower_bound": Label("Lower bound", help="The test stopped before this was reached"),
    "is_preferred": Label("Preferred"),
    "has_history": Label("Curve"),
    "test_id": count("No."),
    "label": Label("Specimen"),
    "setup": Label("Set-up"),
    "doi": Label("DOI"),
    "title": Label("Formula"),
    "n": count("n", "Tests scored"),
    "mean": ratio("Mean"),
    "median": ratio("Median"),
    "cv": percent("CV", 1, "Sample standard deviation over the mean"),
    "p05": ratio("P5", "5th percentile"),
    "p95": ratio("P95", "95th percentile"),
    "p": Label("p", decimals=3),
    "calc_over_exp": ratio("calc/exp"),
    "rms_log": Label(
        "RMS log", decimals=3, help="Root mean square of the log ratio: bias and scatter together"
    ),
    "n_in_range": count("In range", "Tests inside the formula's range of validity"),
    "n_lower_bound": count("Lower bounds", "Tests that stopped before the value was reached"),
    "n_left_out": count("Left out", "Selected tests for which the formula has no value that counts"),
    "n_in_sample": count("Fitted to", "Tests that the formula was fitted to"),
    "n_assumed": count("Layout assumed", "Tests given by totals, for which a typical layout is assumed"),
    "error": Label(
        "Error", decimals=3, help="Bias and scatter of the log ratio together, with lower bounds censored"
    ),
    "beats_baseline": Label("Beats a constant"),
    "share_in_range": percent("In range", 0, "Share of the tests inside the formula's range of validity"),
    "share_below": percent("Tests below", 0, "Share of the tests that fall below the formula"),
    "checked": Label("Checked", help="Against the publication, second-hand, or not at all"),
    "published": Label("Published", help="The mean and CV that a source printed in this direction"),
    "failure_class": Label(
        "Failure class", help="Reported, taken from a linked record, or inferred from Vp/Vo"
    ),
    "unsafe": percent("Unsafe", 0, "Share of tests with calc above exp"),
    "rows_held": count("Rows held"),
    "rows_described": count("Rows described", "Tests that the source says it has"),
    "relative_difference": percent("Difference", 1),
    "mu_delta": Label("μδ", decimals=1),
    "mu_phi": Label("μφ", decimals=1),
    "gamma_el": ratio("γel"),
}

WORDS = {
    "flexure_shear": "Flexure-shear",
    "second_hand": "Second-hand",
    "learnt": "Learnt from the catalogue",
    "hot_rolled": "Hot-rolled",
    "heat_treated": "Heat-treated",
    "cold_worked": "Cold-worked",
    "double_ended": "Double-ended",
    "unstated": "As reported",
    "magnified_2ls": "Magnified, over 2 Ls",
    "drop_15": "15 % drop",
    "drop_20": "20 % drop",
    "first_cycle_20": "20 % drop, first cycles",
    "secant_75": "75 % secant",
    "energy": "Energy balance",
    "ec8": "Eurocode 8",
    "ec8_1a": "Eurocode 8 (1A)",
    "ec8_1b": "Eurocode 8 (1B)",
    "first_yield_75": "First yield (75 %)",
    "first_yield_1a": "First yield (1A)",
    "first_yield_1b": "First yield (1B)",
}
_SOURCES = {
    "barrera2012": "Barrera 2012",
    "literature2012": "Literature 2012",
    "fardis": "Fardis",
    "peer": "PEER",
    "aci369": "ACI 369",
    "aci445b": "ACI 445B",
    "pledger_walls": "Pledger's walls",
    "itu_walls": "ITU walls",
}


UNVERIFIED = "† marks a formula that has not been checked against any source."
SWITCHES = {
    "in_range_only": ("In range only", "Score each formula only inside its stated range of validity."),
    "without_lower_bounds": ("No lower bounds", "Leave out tests that stopped before the value was reached."),
    "common": ("Same tests for all", "Keep only the tests on which every formula has a value."),
}


@cache
def families() -> dict[str, str]:
    return dict(rcdrift.list_families().to_numpy())


def word(stored: str) -> str:
    return WORDS.get(stored) or families().get(stored) or stored[:1].upper() + stored[1:].replace("_", " ")


def collection(name: str) -> str:
    """A user's collection keeps its own name."""
    return _SOURCES.get(name, name)


def study(test: Mapping[Any, Any]) -> str:
    year = test.get("year")
    return f"{test['study']} {year:.0f}" if pd.notna(year) else str(test["study"])


def column(name: str) -> Label:
    return COLUMNS.get(name) or Label(word(name))


def any_value(value: object) -> str:
    """A stored value of any type, as text."""
    if isinstance(value, list | tuple):
        return "; ".join(map(any_value, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return "" if value != value else f"{value:.6g}"
    return "" if value is None else str(value)


@dataclass(frozen=True)
class Quantity:
    title: str
    label: Label

    def __str__(self) -> str:
        return f"{self.title} {self.label.name}"

    @property
    def in_a_sentence(self) -> str:
        return f"{self.title.lower()} {self.label.name}"


@cache
def quantities() -> dict[str, Quantity]:
    return {
        row["quantity"]: Quantity(
            row["title"],
            Label(
                row["symbol"],
                row["display_unit"],
                row["display_scale"],
                2 if row["unit"] in ("rad", "") else None,
            ),
        )
        for row in rcdrift.list_quantities().to_dict("records")
    }


@shared
def formula_titles(quantity: str) -> dict[str, str]:
    listed = ask(rcdrift.list_formulas, quantity)
    return dict(zip(listed["formula"], listed["title"], strict=True))


@shared
def formula_bases(quantity: str) -> dict[str, str]:
    """Stiffness and ductility are the member's by some formulas, and the section's by others."""
    listed = ask(rcdrift.list_formulas, quantity)
    return dict(zip(listed["formula"], listed["basis"], strict=True))


def with_titles(sentence: str, titles: Mapping[str, str]) -> str:
    """A sentence with the formulas' ids replaced by their titles."""
    titles = {"rms_log": "RMS log", **{name: f"“{title}”" for name, title in titles.items()}}
    return re.sub(r"\w+", lambda word: titles.get(word[0], word[0]), sentence)


def mark(title: str, checked: str | None, purpose: str | None) -> str:
    """A title with what a reader must know of the formula: unverified, or a design limit."""
    return f"{title}{'†' * (checked == 'unverified')}{' (design limit)' * (purpose == 'limit')}"


def marked(formulas: pd.DataFrame) -> "pd.Series[str]":
    columns = (formulas[name].tolist() for name in ("title", "checked", "purpose"))
    return pd.Series(list(map(mark, *columns)), formulas.index, "str")


def ratio_axis(quantity: str, ratio: str) -> str:
    return f"{ratio} of {quantities()[quantity].label.name}"


def selection(chosen: rcdrift.Selection) -> str:
    """The filters as the sidebar words them."""
    parts = [" or ".join(map(collection, chosen.collection)), " or ".join(chosen.study)]
    for name, noun in {
        "family": "",
        "member": "",
        "shape": " section",
        "loading": " loading",
        "failure": " failure",
    }.items():
        words = " or ".join(word(stored).lower() for stored in getattr(chosen, name))
        parts.append(words and words + noun)
    for name, limits in chosen.ranges.items():
        label = Label(column(name).name, column(name).unit, column(name).scale)
        ends = zip(("from", "up to"), limits, strict=True)
        parts.append(
            " ".join([label.name, *(f"{end} {label.show(at)}" for end, at in ends if at is not None)])
        )
    parts += [f"values by {word(chosen.definition)}"] if chosen.definition else []
    parts += [title.lower() for name, (title, _) in SWITCHES.items() if getattr(chosen, name)]
    return "; ".join(filter(None, parts)) or "all tests"
