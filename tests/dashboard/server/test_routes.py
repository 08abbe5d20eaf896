import pytest

from tests.reference import CASES

CASE = CASES["germany, as printed, order 1"]


def test_health(client):
    assert client.get("/healthz").json == {"status": "ok"}


def test_simulate(client):
    answer = client.post("/api/simulate", json=CASE["scenario"]).json
    assert answer["day"] == list(range(29))
    assert answer["compartments"]["I"][28] == pytest.approx(CASE["trajectory"]["28"]["I"])


def test_analyze(client):
    assert client.post("/api/analyze", json=CASE["scenario"]).json["r0"] == pytest.approx(CASE["r0"])


@pytest.mark.parametrize("route", ["/api/simulate", "/api/analyze", "/_page/live/explore", "/_page/scenario"])
@pytest.mark.parametrize(
    "body",
    [b"", b"{", b"null", b"[1]", b'{"model": "sird", "days": 1e9}', b"\xff\xfe\xfd", b" " * 3_000_000],
    ids=range(7),
)
def test_bad_input_gets_a_4xx_with_a_message(client, route, body):
    response = client.post(route, data=body)
    assert 400 <= response.status_code < 500
    assert response.json["error"]


def test_the_page_sets_a_content_security_policy(client):
    assert "default-src 'self'" in client.get("/").headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "body", [b"", b"{}", b"[]", b'{"output": "x.y"}', b'{"output": "controls.children", "inputs": 5}'], ids=range(5)
)
def test_dashs_own_route_refuses_junk_with_a_4xx(client, body):
    response = client.post("/_dash-update-component", data=body, content_type="application/json")
    assert 400 <= response.status_code < 500
    assert response.json["error"]


@pytest.mark.parametrize(
    "path",
    [
        "/_dash-component-suites/dash/nothing.js",
        "/_dash-component-suites/x/y",
        "/assets/../app.py",
        "/api/simulate",
        "/api/nothing",
    ],
)
def test_what_does_not_exist_is_a_4xx(client, path):
    response = client.get(path)
    assert 400 <= response.status_code < 500
    assert response.json["error"]


def test_debug_is_off(client):
    assert not client.application.debug
    assert '"ui":false' in client.get("/").text


def test_slow_work_is_refused_at_the_time_limit(client, monkeypatch):
    monkeypatch.setattr("fracepi.dashboard.server.routes.REQUEST_SECONDS", -1)
    response = client.post("/api/simulate", json=CASE["scenario"])
    assert (response.status_code, response.json["error"][:33]) == (400, "This takes longer than the limit ")


def test_too_many_draws_are_refused(client):
    assert (
        "at most 1000"
        in client.post("/api/simulate", json={"model": "sird", "uncertainty": {"draws": 5000}}).json["error"]
    )
