import os
import tempfile
import urllib.request

import pytest

from fracepi import InputError, read_data
from fracepi.base.progress import silent
from fracepi.data import download
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.publishers.johns_hopkins import active_cases
from fracepi.data.reading import Reading
from tests.publisher import CASES, CONFIRMED, INTENSIVE_CARE, contact_files, publishing, winter_files
from tests.servers import free_port

JHU, RKI = PUBLISHERS["jhu"], PUBLISHERS["rki-cases"]


@pytest.fixture
def publisher(monkeypatch, tmp_path):
    with publishing() as server:
        monkeypatch.setenv("FRACEPI_DATA_URL", server.url)
        monkeypatch.setenv("FRACEPI_CACHE_DIR", str(tmp_path))
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
        monkeypatch.setattr(download, "TIMEOUTS", (3, 0.3))
        yield server


def test_active_cases_end_where_recoveries_do_and_keep_their_credit(publisher):
    shares = []
    JHU.fetch(lambda share, _: shares.append(share))
    reading = JHU.read(None, None)
    assert (reading.name, reading.values, reading.population, reading.kind) == (
        "Germany",
        (99, 178, 247),
        8000,
        "active",
    )
    assert "CC BY 4.0" in reading.credit
    assert shares == [0.25, 0.5, 0.75, 1]
    assert JHU.read("Korea, South", "deaths").population == 5000


def test_active_cases_end_where_recoveries_freeze():
    def table(values):
        return Reading(name="A", column="", days=tuple(range(60)), values=values, dated=False)

    assert (
        active_cases(table(range(0, 6000, 100)), table([0] * 60), table([min(k, 30) for k in range(60)])).days[-1] == 30
    )


def test_rki_opens_on_all_ages_without_adding_the_age_groups(publisher):
    RKI.fetch(silent)
    assert RKI.read(None, None).values == (9, 9)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("missing", "answered 404.*moved"),
        (429, "too many requests[^;]*minutes"),
        (503, "has a fault[^;]*later"),
        (403, "proxy"),
        ("cut", "broke off"),
        (lambda body: body[:-2], "broke off"),
        (lambda body: body[:-9] + b"\n", "broke off"),
        ("slow", "in time"),
        ("portal", "not the publisher's table"),
    ],
)
def test_a_failed_download_names_its_cause_offers_the_upload_and_caches_nothing(publisher, tmp_path, fault, message):
    publisher.fault = fault
    with pytest.raises(InputError, match=f"{message}.*upload a file"):
        JHU.fetch(silent)
    assert list((tmp_path / "data").iterdir()) == []


def test_offline_the_cache_serves_and_without_one_it_says_so(publisher, monkeypatch, cli):
    RKI.fetch(silent)
    os.utime(download.cached(RKI.addresses[0]), (0, 86400 * 365))
    monkeypatch.setenv("FRACEPI_DATA_URL", f"http://127.0.0.1:{free_port()}")
    code, out, err = cli("data", "rki-cases")
    assert (code, out.splitlines()[1]) == (0, "2020-04-01,9")
    assert "The copy saved on" in err
    assert cli("data", "jhu")[::2] == (
        2,
        "Error: The publisher cannot be reached. Is this machine offline? You can upload a file instead.\n",
    )


@pytest.mark.parametrize(
    ("key", "values", "kind"), [("rki-icu", (20, 40), "hospital"), ("rki-deaths", (4, 3), "new-deaths")]
)
def test_a_publisher_opens_on_the_column_that_it_is_downloaded_for(publisher, key, values, kind):
    PUBLISHERS[key].fetch(silent)
    reading = PUBLISHERS[key].read(None, None)
    assert (reading.values, reading.kind) == (values, kind)


def test_a_file_without_its_column_is_refused_and_no_other_stands_in(publisher, cli):
    publisher.files[INTENSIVE_CARE] = publisher.files[INTENSIVE_CARE].replace("faelle_covid_aktuell", "betten_frei")
    code, out, err = cli("data", "rki-icu")
    assert (code, out) == (2, "")
    assert "no figures for the column 'faelle_covid_aktuell'" in err


def test_changed_columns_do_not_replace_a_good_copy(publisher):
    RKI.fetch(silent)
    os.utime(download.cached(CASES), (0, 86400 * 365))
    publisher.files[CASES] = publisher.files[CASES].replace("Faelle_neu", "Meldungen")
    assert "no figures for the column 'Faelle_neu'" in RKI.fetch(silent)
    assert RKI.read(None, None).values == (9, 9)


def test_a_saved_copy_without_its_column_is_fetched_again(publisher):
    saved = download.cached(INTENSIVE_CARE)
    saved.parent.mkdir()
    saved.write_text(publisher.files[INTENSIVE_CARE].replace("faelle_covid_aktuell", "betten_frei"))
    PUBLISHERS["rki-icu"].fetch(silent)
    assert PUBLISHERS["rki-icu"].read(None, None).values == (20, 40)


@pytest.mark.parametrize(
    ("given", "expected"), [({}, {"no": "*"}), ({"https_proxy": "http://p"}, {"https": "http://p"})]
)
def test_a_forked_process_finds_its_proxies_in_the_environment(monkeypatch, given, expected):
    """macOS's `getproxies` asks the system only if this is empty."""
    monkeypatch.setattr(os, "environ", dict(given))
    download._keep_from_system_proxies()
    assert urllib.request.getproxies_environment() == expected


def without_last_row(body):
    return b"".join(body.splitlines(keepends=True)[:-1])


def test_a_file_cut_between_rows_never_replaces_a_whole_one(publisher):
    JHU.fetch(silent)
    publisher.fault = without_last_row
    assert "The copy saved on" in JHU.fetch(silent, again=True)
    assert JHU.read("Korea, South", "confirmed").values == (100, 200, 300, 400)


def test_a_publisher_that_has_failed_is_not_asked_for_its_other_files(publisher):
    JHU.fetch(silent)
    publisher.fault, publisher.asked = 503, []
    assert "The copy saved on" in JHU.fetch(silent, again=True)
    assert publisher.asked == [CONFIRMED]


def test_a_first_copy_that_came_without_a_length_is_not_kept_for_good(publisher):
    publisher.fault = without_last_row
    assert "the end could be missing" in JHU.fetch(silent)
    publisher.fault = None
    assert JHU.fetch(silent) == ""
    assert JHU.read("Korea, South", "confirmed").values == (100, 200, 300, 400)
    publisher.fault = "missing"
    assert JHU.fetch(silent) == ""


def test_a_saved_copy_that_ends_within_a_row_is_fetched_again(publisher):
    JHU.fetch(silent)
    download.cached(CONFIRMED).write_text(publisher.files[CONFIRMED][:-9])
    JHU.fetch(silent)
    assert JHU.read("Korea, South", "confirmed").values == (100, 200, 300, 400)


def test_the_user_can_fetch_again_at_once_even_what_is_archived(publisher, cli):
    JHU.fetch(silent)
    publisher.files[CONFIRMED] = publisher.files[CONFIRMED].replace("400", "444")
    assert read_data("jhu", column="confirmed").values[-1] == 400
    assert cli("download", "jhu")[0] == 0
    assert read_data("jhu", column="confirmed").values[-1] == 444


def test_a_mirror_is_tried_for_every_download_and_leaves_the_cache_alone(publisher, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("FRACEPI_DATA_URL", f"http://127.0.0.1:{free_port()}")
    publisher.files |= winter_files() | contact_files()
    code, out, _err = cli("download", "--mirror", publisher.url)
    assert (code, [line.split()[:2] for line in out.splitlines()]) == (0, [[n, "ok"] for n in (*PUBLISHERS, "Germany")])
    assert list(tmp_path.iterdir()) == []
    del publisher.files[CASES]
    code, out, _err = cli("download", "--mirror", publisher.url, "rki-cases", "rki-deaths")
    assert (code, [line.split()[1] for line in out.splitlines()]) == (1, ["FAILED", "ok"])


def test_early_bed_counts_come_with_a_warning_and_later_ones_without(publisher):
    assert "before May 2020 are incomplete" in read_data("rki-icu").note
    publisher.files[INTENSIVE_CARE] = publisher.files[INTENSIVE_CARE].replace("2020-04", "2020-05")
    PUBLISHERS["rki-icu"].fetch(silent, again=True)
    assert read_data("rki-icu").note == ""


def test_a_cache_that_cannot_be_written_gives_way_to_a_spare_folder(publisher, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("FRACEPI_CACHE_DIR", str(tmp_path / "a file"))
    assert read_data("rki-cases").values == (9, 9)
    publisher.fault = "missing"
    assert RKI.fetch(silent) == ""


def test_with_no_room_anywhere_an_old_copy_serves_and_otherwise_the_cause_is_named(publisher, monkeypatch):
    RKI.fetch(silent)
    os.utime(download.cached(CASES), (0, 86400 * 365))
    monkeypatch.setattr("fracepi.base.folders._LEAST_FREE_BYTES", 1e30)
    assert "The copy saved on" in read_data("rki-cases").notes[0]
    with pytest.raises(InputError, match=r"cannot write to its cache \(the disk is full\)"):
        JHU.fetch(silent)
