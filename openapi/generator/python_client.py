"""Generates the Python client: `python_client.py SCHEMA FOLDER` replaces FOLDER's package and its metadata."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from argument_order import in_released_order, keep_order_possible, released_arguments

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
PACKAGE = "ratesmith_client"
CONFIG = {"literal_enums": True, "post_hooks": [], "package_name_override": PACKAGE}
STREAM = "/v1/portfolios/{name}/live"  # a generated function would wait for its end; `Ratesmith.live` reads it
FORM = "multipart/form-data"
# These differ from a named map only in their limits, and would each get a class of their own.
SAME_MAPS = (
    ("Tick", "quotes", "NumberMap"),
    ("CustomShift", "shifts", "NumberMap"),
    ("ImportedFixings", "fixings", "FixingsByIndex"),
)


def simplify(node: dict[str, Any]) -> None:
    """Fits one schema, and those within it, to what the generator makes good Python of."""
    # Only what the caller gives is sent, so that the defaults stay the service's.
    for key in ("default", "title", "examples"):
        node.pop(key, None)
    if node.get("format") == "date":  # most dates may be tenors, so all are strings
        del node["format"]
    if "properties" in node:
        node["additionalProperties"] = False  # fields that a later service adds are ignored
    inner = [node.get("items"), node.get("additionalProperties"), *node.get("anyOf", ()), *node.get("oneOf", ())]
    for one in (*inner, *node.get("properties", {}).values()):
        if isinstance(one, dict):
            simplify(one)
    if "const" in node:  # a class knows its own `type`
        node["default"] = node["const"]


def with_released_classes(document: dict[str, Any]) -> dict[str, Any]:
    """A reply's trades are of the classes that a request takes, and a swaption's underlying is a `SwapTerms`."""
    root = "#/components/schemas/"
    text = json.dumps(document).replace(f"{root}Struck", root).replace(f"{root}SwaptionUnderlying", f"{root}SwapTerms")
    document = json.loads(text)
    schemas = document["components"]["schemas"]
    schemas["SwapTerms"]["properties"]["side"] = schemas.pop("SwaptionUnderlying")["properties"]["side"]
    for name in [name for name in schemas if name.startswith("Struck")]:
        del schemas[name]
    return document


def adapt(document: dict[str, Any]) -> dict[str, Any]:
    document = with_released_classes(document)
    schemas = document["components"]["schemas"]
    del document["paths"][STREAM]
    for name, arguments in released_arguments().items():
        keep_order_possible(schemas[name], arguments)
    for operation in (operation for path in document["paths"].values() for operation in path.values()):
        operation.pop("summary", None)  # only repeats the function's name
        # A function parses one kind of reply, which is JSON.
        operation["parameters"] = [one for one in operation.get("parameters", ()) if one["name"] != "format"]
        for parameter in operation["parameters"]:
            simplify(parameter["schema"])
        # A form takes one file or several, keeps their names, and can be sent asynchronously too.
        if form := operation.get("requestBody", {}).get("content", {}).get(FORM):
            schemas["Upload"] = form["schema"] | {"description": "CSV or XLSX files."}
            operation["requestBody"]["content"] = {FORM: {"schema": {"$ref": "#/components/schemas/Upload"}}}
    schemas["FixingsByIndex"]["additionalProperties"] = {"$ref": "#/components/schemas/NumberMap"}
    for owner, field, name in SAME_MAPS:
        fields = schemas[owner]["properties"]
        fields[field] = {"$ref": f"#/components/schemas/{name}", "description": fields[field]["description"]}
    for schema in schemas.values():
        simplify(schema)
    return document


BRIEF_REPR = """
    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
"""
MAP_METHODS = """
    def __iter__(self) -> Iterator[str]:
        return iter(self.additional_properties)

    def __len__(self) -> int:
        return len(self.additional_properties)
"""


def as_mapping(source: str) -> str:
    """Lets a map be made from a dictionary, and used as one."""
    if not (field := re.search(r"additional_properties: dict\[str, (.*)\] = _attrs_field\(init=False, ", source)):
        return source
    source = source.replace(field[0], field[0].removesuffix("init=False, ")).replace(
        "key: str) -> bool", "key: object) -> bool"
    )
    source = re.sub(r"^(class \w+):", rf'\1(MutableMapping[str, "{field[1]}"]):', source, count=1, flags=re.M)
    return source.replace("abc import Mapping", "abc import Iterator, Mapping, MutableMapping") + MAP_METHODS


def finish(source: str) -> str:
    """Adds the import that the template for unions relies on. Ruff removes it where it is not used."""
    source = re.sub(
        r"^from (\.+)types import ", r"from \1unions import read_union, write_union\n\g<0>", source, count=1, flags=re.M
    )
    return source.replace(" # noqa: PLC0415", "")


def printing_briefly(source: str) -> str:
    """For a model that is not a map."""
    if "def to_dict" not in source or "MutableMapping" in source:
        return source
    source = source.replace("@_attrs_define\n", "@_attrs_define(repr=False)\n")
    imports = "from ..notebook.replies import described, fields_of\nfrom ..types import "
    return source.replace("from ..types import ", imports, 1) + BRIEF_REPR


def add_notebook(package: Path) -> None:
    """The service's own `notebook` package, so that its methods are the same with a server and without."""
    service, folder = ROOT / "service" / "ratesmith", package / "notebook"
    folder.mkdir()
    for module in (*(service / "notebook").glob("*.py"), service / "errors.py"):
        source = re.sub(r"^from ratesmith(\.notebook)?\.", "from .", module.read_text(encoding="utf-8"), flags=re.M)
        (folder / module.name).write_text(source, encoding="utf-8")
    shutil.copyfile(HERE / "templates" / "package.py.txt", package / "__init__.py")


def run(module: str, *arguments: object) -> None:
    subprocess.run([sys.executable, "-m", module, *map(str, arguments)], check=True)


def generate(schema: Path, folder: Path) -> None:
    document, package = adapt(json.loads(schema.read_text())), folder / PACKAGE
    shutil.rmtree(package, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        source, config = Path(scratch, "openapi.json"), Path(scratch, "config.json")
        source.write_text(json.dumps(document))
        config.write_text(json.dumps(CONFIG))
        inputs = ("--path", source, "--config", config, "--custom-template-path", HERE / "templates")
        run("openapi_python_client", "generate", *inputs, "--meta=none", "--fail-on-warning", "--output-path", package)
    released = released_arguments()
    for module in package.rglob("*.py"):
        source = in_released_order(module.read_text(encoding="utf-8"), released)
        module.write_text(finish(printing_briefly(as_mapping(source))), encoding="utf-8")
    add_notebook(package)
    shutil.copyfile(HERE / "unions.py", package / "unions.py")
    (package / "py.typed").touch()
    metadata = (HERE / "templates" / "metadata.toml").read_text()
    (folder / "pyproject.toml").write_text(metadata.replace("VERSION", document["info"]["version"]))
    run("ruff", "check", "--quiet", "--no-cache", "--fix-only", package)
    run("ruff", "format", "--quiet", "--no-cache", package)


if __name__ == "__main__":
    generate(*map(Path, sys.argv[1:]))
