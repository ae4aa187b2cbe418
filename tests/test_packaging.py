"""The ways to install and run it. No Docker engine is needed: the image's steps are replayed in a clean environment."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from packaging.utils import canonicalize_name
from typer.main import get_command

from ratesmith.cli import app
from tests.imports.files import workbook
from tests.support import installs
from tests.support.jobs import Worker
from tests.support.processes import ROOT, RedisServer, Server, environment, wait_until
from tests.support.service import DEMO, SOFR, Service, swap, swap_terms, swaption

DOCKERFILE = (ROOT / "Dockerfile").read_text()


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_hadolint_accepts_the_dockerfile():
    assert run(Path(sys.executable).with_name("hadolint"), ROOT / "Dockerfile") == ""
    assert re.findall(r"^USER (\S+)", DOCKERFILE, re.M) == ["10001"]


def test_compose_keeps_redis_private_and_persistent():
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
    redis = compose["services"]["redis"]
    assert "ports" not in redis and redis["volumes"][0].split(":")[0] in compose["volumes"]
    assert "--appendonly yes" in " ".join(redis["command"])


def test_compose_asks_for_a_key_and_runs_a_worker():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    server, worker = services["ratesmith"], services["worker"]
    assert server["environment"]["RATESMITH_API_KEYS"].startswith("${RATESMITH_API_KEYS:?")
    assert worker["environment"] == {"RATESMITH_REDIS_URL": server["environment"]["RATESMITH_REDIS_URL"]}
    assert (worker["command"], worker["healthcheck"], worker["build"]) == (
        ["worker"],
        {"disable": True},
        server["build"],
    )


@pytest.mark.parametrize(("device", "package"), [("cpu", "."), ("gpu", ".[cuda]")])
def test_the_build_argument_picks_the_extra(device, package):
    choice = re.search(r"if .*; fi", DOCKERFILE)[0]
    assert run("sh", "-c", f'{choice}; echo "$package"', env={"DEVICE": device}).strip() == package
    assert "cuda" in tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]


def test_every_import_is_a_declared_dependency():
    declared = {canonicalize_name(requirement.name) for requirement in installs.DECLARED} | {"pandas"}  # an extra
    providers = packages_distributions()
    imported = installs.imported_modules() - sys.stdlib_module_names - {"ratesmith"}
    assert {"celery", "holidays"} <= imported  # the second is imported only inside functions
    undeclared = [name for name in imported if not declared & set(map(canonicalize_name, providers.get(name, ())))]
    assert not undeclared


def test_the_constraints_pin_every_run_time_dependency_within_its_bounds():
    lines = [line for line in (ROOT / "constraints.txt").read_text().splitlines() if not line.startswith("#")]
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    for requirement in installs.run_time_requirements():
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, requirement


def assert_every_command_works(prefix, folder):
    """Runs the program that is installed under `prefix`, with nothing of the tests' own environment in its reach."""
    program, files, tried = prefix / "bin" / "ratesmith", ROOT / "examples" / "files", {"serve", "worker"}
    assert subprocess.run([prefix / "bin" / "python", "-c", "import pytest"], capture_output=True).returncode == 1

    def ratesmith(command, *arguments, **settings):
        tried.add(command)
        return run(program, command, *arguments, env=environment(folder, **settings), cwd=folder)

    request = {"market": DEMO, "trades": [swaption(swap_terms(), "bermudan")]}
    health_check = json.loads(re.search(r"^HEALTHCHECK .* CMD (.*)$", DOCKERFILE, re.M)[1])[1:]
    with (
        RedisServer(folder / "redis") as redis,
        Server(folder, [program], redis_url=redis.url) as server,
        Worker(folder, program=[program], redis_url=redis.url) as worker,
    ):
        assert ratesmith(*health_check, port=server.port) == "ready\n"
        assert server.client.get("/docs/swagger-ui.css").status_code == 200
        direct = Service(server.client).pv(DEMO, request["trades"])
        (folder / "request.json").write_text(json.dumps(request))
        job = json.loads(ratesmith("submit", "request.json", "--url", server.url))
        assert direct > 0 and job["trades"][0]["pv"] == pytest.approx(direct, rel=1e-12)
        wait_until(worker.pieces_done, 10)
    assert subprocess.run([program, *health_check], env=environment(folder, port=server.port)).returncode == 1

    assert "/v1/price" in json.loads(ratesmith("openapi"))["paths"]
    # A workbook needs a reader that no other file does.
    (folder / "fixings.xlsx").write_bytes(workbook([["date", "index", "value"], ["2026-06-12", SOFR, "4.31%"]]))
    assert json.loads(ratesmith("import", "fixings", "fixings.xlsx"))["fixings"] == {SOFR: {"2026-06-12": 0.0431}}
    (folder / "swap.json").write_text(json.dumps([swap()]))
    priced = json.loads(ratesmith("price", "swap.json", "-m", files / "quotes.csv", "--format", "json"))
    assert priced["trades"][0]["pv"] != 0
    assert tried == set(get_command(app).commands), "run the new command above"


@pytest.fixture
def no_python_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


def test_every_command_works_with_the_run_time_dependencies_alone(tmp_path, no_python_path):
    installs.link_run_time_environment(tmp_path / "venv")
    assert_every_command_works(tmp_path / "venv", tmp_path / "run")


@pytest.mark.full
def test_the_images_build_steps_give_a_working_service(tmp_path, no_python_path):
    stage, source, prefix = DOCKERFILE.split("\nFROM ")[0].replace("\\\n", ""), tmp_path / "source", tmp_path / "opt"
    source.mkdir()
    for line in stage.splitlines():
        verb, *words = line.split()
        for name in words[:-1] if verb == "COPY" else ():
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
        if verb == "RUN":
            python = (
                shutil.which("python3.13")
                if subprocess.run("python3.13 -V", shell=True).returncode == 0
                else sys.executable
            )
            run(
                "sh",
                "-c",
                line[4:].replace("/opt/ratesmith", str(prefix)).replace("python -m", f"{python} -m"),
                cwd=source,
            )
    shutil.rmtree(source)
    assert_every_command_works(prefix, tmp_path / "run")


@pytest.mark.full
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_outside_the_checkout(tmp_path, no_python_path, source):
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
        (target,) = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv" / "bin" / "pip", "install", target)
    assert_every_command_works(tmp_path / "venv", tmp_path / "run")
