"""Instances with known answers, and the public benchmarks that live outside the project."""

import json
import os
from decimal import Decimal
from pathlib import Path

import pytest

from flexgrid_gui.files.document import parse_document
from flexgrid_gui.files.exact_json import json_text
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath

DATA = Path(__file__).parent / "data"


def known_cases(name):
    """(title, instance, {model: optimum, or None if infeasible}) for each line of a data file."""
    for line in (DATA / f"{name}.jsonl").read_text(encoding="utf-8").splitlines():
        case = json.loads(line, parse_float=Decimal)
        document = case["document"]
        lightpaths = [Lightpath(**fields) for fields in document["lightpaths"]]
        optimum = {Model(model): profit for model, profit in case["optimum"].items()}
        yield document["title"], Instance(document["W"], lightpaths, document.get("nodes")), optimum


def minimalloc_folder():
    return corpus_folder("minimalloc")


def corpus_folder(name):
    corpus = os.environ.get("FLEXGRID_CORPUS")
    if not corpus:
        pytest.skip(f"set FLEXGRID_CORPUS to a folder that holds {name}/")
    return Path(corpus) / name


def network_cases(path):
    """(title, instance, what is known of it) for each line of a file of version 2 documents."""
    for line in path.read_text(encoding="utf-8").splitlines():
        case = json.loads(line, parse_float=Decimal)
        document = parse_document(json_text(case.pop("document"))).document
        yield document.title, document.instance, case.get("optimum", case)
