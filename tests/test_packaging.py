"""The ways to install and run it. No Docker engine is needed: the image's steps are replayed in a clean environment."""

import json
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from tests.support.processes import ROOT, Server, environment
from tests.support.service import DEMO, Service, swap_terms, swaption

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


def assert_serves(prefix, folder):
    program = prefix / "bin" / "ratesmith"
    with Server(folder, [program]) as server:
        assert Service(server.client).pv(DEMO, swaption(swap_terms(), "bermudan")) > 0
        assert server.client.get("/docs/swagger-ui.css").status_code == 200
        check = json.loads(re.search(r"^HEALTHCHECK .* CMD (.*)$", DOCKERFILE, re.M)[1])
        settings = environment(folder, port=server.port)
        run(program, *check[1:], env=settings)
    assert subprocess.run([program, *check[1:]], env=settings).returncode == 1


@pytest.mark.full
def test_the_images_build_steps_give_a_working_service(tmp_path):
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
    assert_serves(prefix, tmp_path / "run")


@pytest.mark.full
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_outside_the_checkout(tmp_path, source):
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
        (target,) = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv" / "bin" / "pip", "install", target)
    assert_serves(tmp_path / "venv", tmp_path / "run")
