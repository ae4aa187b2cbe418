"""What is committed under openapi/ is what the generators give, and is fit to use."""

import importlib
import json
import re
import shutil
import subprocess
import sys

import pytest
from ratesmith_client import models

from tests.support.processes import ROOT

FOLDER = ROOT / "openapi"
SCHEMA = json.loads((FOLDER / "openapi.json").read_text())
COMPONENTS = {
    name: schema
    for name, schema in SCHEMA["components"]["schemas"].items()
    if not name.startswith(("Struck", "SwaptionUnderlying"))  # these share the classes of a request's trades
}


def contents(folder):
    paths = [folder / "pyproject.toml", *(folder / "ratesmith_client").rglob("*.py")]
    return {path.relative_to(folder): path.read_text() for path in paths}


def test_the_python_client_is_current(tmp_path):
    generator = FOLDER / "generator" / "python_client.py"
    subprocess.run([sys.executable, generator, FOLDER / "openapi.json", tmp_path], check=True)  # fails on a warning
    fresh, committed = contents(tmp_path), contents(FOLDER / "python")
    assert [path for path in fresh | committed if fresh.get(path) != committed.get(path)] == [], "run scripts/openapi"


@pytest.mark.skipif(not shutil.which("npx"), reason="Node is not installed")
def test_the_typescript_types_are_current(tmp_path):
    fresh = tmp_path / "ratesmith.d.ts"
    subprocess.run([FOLDER / "generator" / "typescript", FOLDER / "openapi.json", fresh], check=True, timeout=300)
    is_current = fresh.read_text() == (FOLDER / "typescript" / fresh.name).read_text()
    assert is_current, "run scripts/openapi"


def test_every_operation_and_schema_has_a_readable_name():
    paths = [path for name, path in SCHEMA["paths"].items() if name != "/v1/portfolios/{name}/live"]
    for operation in (operation for path in paths for operation in path.values()):
        assert importlib.import_module(f"ratesmith_client.api.{operation['tags'][0]}.{operation['operationId']}").sync
    assert {name for name, schema in COMPONENTS.items() if "properties" in schema} <= set(models.__all__)
    assert [name for name in models.__all__ if re.search(r"\d|Item$|AdditionalProperty", name)] == []


def test_the_schemas_examples_survive_the_models():
    examples = [(name, one) for name, schema in COMPONENTS.items() for one in schema.get("examples", ())]
    examples = [(getattr(models, name), one) for name, one in examples if "properties" in COMPONENTS[name]]
    assert len(examples) > 20
    assert [model.from_dict(one).to_dict() for model, one in examples] == [one for _, one in examples]


def test_no_field_is_nullable():
    fields = [(name, *field) for name, schema in COMPONENTS.items() for field in schema.get("properties", {}).items()]
    assert [(name, field) for name, field, spec in fields if {"type": "null"} in spec.get("anyOf", ())] == []


@pytest.mark.full
def test_the_python_client_installs_without_the_service(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", tmp_path], check=True)
    subprocess.run([tmp_path / "bin" / "pip", "install", "--quiet", FOLDER / "python"], check=True)
    program = "from ratesmith_client.api.pricing import price; print(price.Problem.__name__)"
    assert subprocess.check_output([tmp_path / "bin" / "python", "-I", "-c", program], text=True) == "Problem\n"
