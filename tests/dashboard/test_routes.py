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
