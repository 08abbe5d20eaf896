import re
import subprocess
import sys

from tests.servers import ROOT, fetch, serving


def test_the_installed_package_serves_the_styled_dashboard_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", tmp_path / "site", ROOT], check=True
    )
    environment = {"PYTHONPATH": str(tmp_path / "site"), "FRACEPI_CACHE_DIR": str(tmp_path / "cache")}
    with serving(
        [str(tmp_path / "site/bin/fracepi"), "serve", "--port", "{port}"], cwd=tmp_path, env=environment
    ) as url:
        served = set(re.findall(r"assets/([\w.]+)", fetch(url).decode()))
        assert served == {path.name for path in (ROOT / "assets").iterdir()}
        assert fetch(f"{url}/assets/base.css") == (ROOT / "assets/base.css").read_bytes()
        assert b"chart-trajectory" in fetch(f"{url}/_page/live/explore", b'{"scenario": {"model": "sird"}}')
    assert (tmp_path / "site/fracepi/dashboard/assets/base.css").exists()
