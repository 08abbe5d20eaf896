import json
import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution

import fracepi
from tests.servers import ROOT, fetch, free_port, image_command, serving

LARGE = ("babel", "dash", "dash-mantine-components", "llvmlite", "numba", "numpy", "pandas", "plotly", "scipy")


def lend_large_packages(venv):
    """They are installed here from the same pins, and take most of an install's time. pip fetches all the others."""
    (site,) = venv.glob("lib/*/site-packages")
    pins = (ROOT / "requirements.txt").read_text().split()
    for package in map(distribution, LARGE):
        if f"{package.name.lower().replace('_', '-')}=={package.version}" not in pins:
            continue  # pip would uninstall it through the links
        for name in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            (site / name).symlink_to(package.locate_file(name))


def test_the_installed_package_serves_the_styled_dashboard_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", tmp_path / "site", ROOT], check=True
    )
    environment = {
        "PYTHONPATH": str(tmp_path / "site"),
        "FRACEPI_CACHE_DIR": str(tmp_path / "cache"),
        "NUMBA_DISABLE_JIT": "1",  # compiling outside the checkout is left to the Dockerfile's test
    }
    with serving(
        [str(tmp_path / "site/bin/fracepi"), "serve", "--port", "{port}"], cwd=tmp_path, env=environment
    ) as url:
        served = set(re.findall(r'"assets/([\w.]+)', fetch(url).decode()))
        inline = {"early.js", *(path.name for path in (ROOT / "assets").glob("*.css"))}
        assert served == {path.name for path in (ROOT / "assets").iterdir()} - inline
        assert fetch(f"{url}/assets/main.js") == (ROOT / "assets/main.js").read_bytes()
        assert b"--paper: #fdfcf9" in fetch(url)
        assert b"chart-trajectory" in fetch(f"{url}/_page/live/explore", b'{"scenario": {"model": "sird"}}')
    assert (tmp_path / "site/fracepi/dashboard/assets/base.css").exists()
    assert (tmp_path / "site/fracepi/py.typed").exists()


def test_the_dockerfiles_commands_install_start_and_pass_their_health_check(tmp_path):
    """No container engine is needed: its files are copied to a folder, and its commands run in a new environment."""
    folder, cache, port = tmp_path / "image", tmp_path / "cache", free_port()
    folder.mkdir()
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    lend_large_packages(tmp_path / "venv")
    settings = {
        "PATH": f"{tmp_path / 'venv/bin'}{os.pathsep}{os.environ['PATH']}",
        "FRACEPI_CACHE_DIR": str(cache),
        "PORT": str(port),
        "PIP_QUIET": "1",
        "PIP_COMPILE": "0",  # bytecode for only the modules that are used halves the install's time
        "PYTHONDONTWRITEBYTECODE": "",
    }
    steps = [line.split(" ", 1) for line in (ROOT / "Dockerfile").read_text().splitlines() if line[:1].isupper()]
    for instruction, rest in steps:
        if instruction == "ARG":
            settings |= [rest.split("=")]
        elif instruction == "ENV":
            settings = dict(pair.split("=") for pair in rest.split()) | settings
        elif instruction == "COPY":
            for name in rest.split()[:-1]:
                (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
        elif instruction == "RUN" and not rest.startswith("useradd"):
            subprocess.run(rest, shell=True, check=True, cwd=folder, env=os.environ | settings)
    compiled = set(cache.glob("kernel/**/*.nbc"))
    health = json.loads(dict(steps)["HEALTHCHECK"].partition("CMD ")[2])
    with serving(image_command(tmp_path / "venv/bin"), port, folder, settings) as url:
        assert subprocess.run(health, env=os.environ | settings).returncode == 0
        assert b"chart-spectrum" in fetch(f"{url}/_page/live/stability", b'{"scenario": {"model": "seihr"}}')
    assert subprocess.run(health, env=os.environ | settings, capture_output=True).returncode != 0
    assert compiled == set(cache.glob("kernel/**/*.nbc")) != set()
    assert dict(steps)["USER"] != "root"

    def in_image(*arguments):
        command = [tmp_path / "venv/bin/python", *arguments]
        return subprocess.run(command, cwd=folder, env=os.environ | settings, capture_output=True, check=True).stdout

    assert fracepi.__version__.encode() in in_image("-m", "fracepi", "--version")
    in_image("-c", "import llvmlite.binding as llvm; llvm.get_host_cpu_name = lambda: 'another'; import app")
    assert compiled == set(cache.glob("kernel/**/*.nbc"))
