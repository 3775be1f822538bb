"""Installations are ordered by their numbers, so code that stores other results must have a higher one."""

import hashlib
import json

from rcdrift.upkeep import editions, fingerprints
from schema import versions

# Each number with the digest of what it stood for. Add a line; change none that has been released.
RESULTS = {1: "fbbd47a2943ee39b", 2: "60f5d1e6ae0d3a24"}
VIEWS = {("0007", 1): "5be2cbdfbece32fb", ("0007", 2): "ce6ba28521b23ae9"}


def digest(*texts):
    return hashlib.sha256(json.dumps(texts, sort_keys=True).encode()).hexdigest()[:16]


def test_code_that_computes_differently_has_a_new_edition():
    advice = "raise NUMBER in rcdrift/upkeep/editions.py, and add it to RESULTS"
    assert digest(fingerprints.of_parts()) == RESULTS[editions.NUMBER], advice


def test_changed_views_have_a_new_version():
    advice = "add a migration or raise VIEWS_VERSION in schema/versions.py, and add it to VIEWS"
    now = digest(versions.script("views"), versions.script("view_comments"))
    assert now == VIEWS[versions.revisions()[-1], versions.VIEWS_VERSION], advice
