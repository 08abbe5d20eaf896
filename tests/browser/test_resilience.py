"""Servers that stop, jobs that die, queues that fill, and replicas behind one address."""

import json
import os
import re
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import psutil
import pytest
import redis
from playwright.sync_api import expect

from fracepi.scenario.presets import preset
from tests.browser.driver import Dashboard
from tests.programs import require
from tests.publisher import publishing
from tests.servers import ROOT, fetch, free_port, image_command, running, serving
from tests.synthetic import noisy

SLOW = preset("seiaqhrm/printed").replace(operator="caputo", data=noisy(0).to_dict()["data"])


@pytest.fixture(scope="module")
def port():
    """The same for each test's server, since the browser keeps compiled scripts by their address."""
    return free_port()


def visitor(stack, profile, url):
    dashboard = Dashboard(profile, url)
    stack.enter_context(closing(dashboard.page))
    return dashboard


def fill_the_queue(first, second):
    """The first visitor takes its one place with a slow fit, and the second is turned away."""
    first.open(SLOW, "fit")
    second.open(preset("sird/printed"), "fit")
    first.page.click("#fit-run")
    expect(first.page.locator("#fit-run-doing")).to_have_text(re.compile("Trying|Fitting"), timeout=90_000)
    second.page.click("#fit-run")
    expect(second.page.locator("#fit-run-failure")).to_contain_text("is full")


def test_the_page_outlives_a_server_that_stops_mid_drag_or_during_a_job(profile, port):
    with ExitStack() as stack:
        with serving(port=port) as url:
            dashboard = visitor(stack, profile, url)
            dashboard.open()
            waiting = visitor(stack, profile, url)
            waiting.open(SLOW, "fit")
            waiting.page.click("#fit-run")
            expect(waiting.page.locator("#fit-run-running")).to_be_visible()
            dashboard.page.bring_to_front()
            dashboard.grab("order")
        page = dashboard.page
        page.mouse.move(*dashboard.along("order", 0.5), steps=3)
        expect(page.locator("#live-error")).to_contain_text("not answering")
        page.mouse.up()
        with serving(port=port):
            order = float(dashboard.box("order").input_value())
            assert order == pytest.approx(0.55, abs=0.02)
            expect(page.locator("#live-error")).to_be_hidden()
            dashboard.until(lambda: dashboard.linked().order == order and f"Model, α = {order}" in dashboard.traces())
            waiting.page.bring_to_front()
            expect(waiting.page.locator("#fit-run-failure")).to_contain_text("task was lost")
            expect(waiting.page.locator("#fit-run-running")).to_be_hidden()
            waiting.page.click("#fit-run")
            expect(waiting.page.locator("#fit-run-running")).to_be_visible()


def test_a_full_queue_and_a_killed_job_each_say_so(profile, port):
    with serving(port=port, env={"FRACEPI_MAX_JOBS": "1"}) as url, ExitStack() as stack:
        first, second = visitor(stack, profile, url), visitor(stack, profile, url)
        fill_the_queue(first, second)
        server = next(child for child in psutil.Process().children() if url.rpartition(":")[2] in child.cmdline())
        (job,) = (grandchild for child in server.children() for grandchild in child.children())
        job.kill()
        expect(first.page.locator("#fit-run-failure")).to_contain_text("The task failed")


def test_an_overlong_job_names_its_limit(profile, port):
    with serving(port=port, env={"FRACEPI_JOB_SECONDS": "0.5"}) as url, ExitStack() as stack:
        dashboard = visitor(stack, profile, url)
        dashboard.open(SLOW, "fit")
        dashboard.page.click("#fit-run")
        expect(dashboard.page.locator("#fit-run-failure")).to_contain_text("limit of 0.5 seconds", timeout=60_000)


def test_replicas_share_uploads_downloads_and_jobs_even_if_one_restarts_hours_later(profile, port, tmp_path):
    require("redis-server")
    redis_port = free_port()
    program, *arguments = json.loads(re.search(r'command: (\["celery".*)', (ROOT / "compose.yaml").read_text())[1])

    with ExitStack() as stack:
        publisher = stack.enter_context(publishing())

        def machine(name):
            """Each has a disk of its own, apart from the compiled kernel."""
            (tmp_path / name).mkdir()
            (tmp_path / name / "kernel").symlink_to(Path(os.environ["FRACEPI_CACHE_DIR"]) / "kernel")
            return {
                "FRACEPI_REDIS_URL": f"redis://127.0.0.1:{redis_port}/0",
                "FRACEPI_CACHE_DIR": str(tmp_path / name),
                "FRACEPI_DATA_URL": publisher.url,
                "FRACEPI_MAX_JOBS": "1",
            }

        stack.enter_context(
            running(["redis-server", "--port", str(redis_port), "--bind", "127.0.0.1", "--save", ""], tmp_path)
        )
        command = [str(Path(sys.executable).parent / program), *arguments]
        worker = psutil.Process(stack.enter_context(running(command, env=machine("worker"))).pid)
        one, first_start = stack.enter_context(serving(image_command(), port, env=machine("one"))), machine("other")
        with serving(image_command(), env=first_start) as other:
            for replica in (one, other):
                fetch(replica)
        store = redis.Redis(port=redis_port)
        store.delete("-", *(key for key in store.scan_iter() if store.ttl(key) >= 0))  # as if an hour had passed
        other = stack.enter_context(serving(image_command(), env=first_start))
        dashboard, turns = visitor(stack, profile, one), iter(range(10**6))

        def balance(route):
            target = (
                other
                if "upload" in route.request.url
                or (next(turns) % 2 and "data-region" not in (route.request.post_data or ""))
                else one
            )
            route.fulfill(response=route.fetch(url=route.request.url.replace(one, target)))

        page = dashboard.page
        page.route(re.compile("_dash-update-component|_page/upload"), balance)
        dashboard.open(preset("sird/printed"), "fit")
        page.click("#fit-run")
        expect(page.locator("#fit-rmse")).to_have_text("370", timeout=90_000)
        (tmp_path / "d.csv").write_text("date,cases\n2020-03-20,12345\n2020-03-21,8\n")
        page.set_input_files("#data-file", tmp_path / "d.csv")
        expect(page.locator("#data-notes")).to_contain_text("12,345")
        page.click("#data-download")
        expect(page.locator("#data-notes")).to_contain_text("JHU CSSE", timeout=60_000)
        page.unroute_all(behavior="ignoreErrors")
        assert not (tmp_path / "one" / "jobs").exists()

        page.goto("about:blank")
        second = visitor(stack, profile, other)
        fill_the_queue(dashboard, second)
        assert max(child.nice() for child in worker.children()) >= 15
        page.click("#fit-run-cancel")
        expect(page.locator("#fit-run")).to_be_enabled()
        second.page.click("#fit-run")
        expect(second.page.locator("#fit-rmse")).to_have_text("370", timeout=90_000)


def test_a_job_that_the_server_refuses_fails_in_the_servers_words(dashboard):
    dashboard.open(preset("sird/printed"), "fit")
    page = dashboard.page
    expect(page.locator("#fit-run")).to_be_enabled()
    page.route("**/_dash-update-component*", lambda route: route.fulfill(status=413, json={"error": "Too large."}))
    page.click("#fit-run")
    expect(page.locator("#fit-run-failure")).to_have_text("Too large.")
    expect(page.locator("#fit-run")).to_be_enabled()
    dashboard.errors[:] = [error for error in dashboard.errors if "413" not in error and "Too large." not in error]
