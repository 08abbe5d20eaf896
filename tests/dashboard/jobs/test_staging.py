import pytest

from fracepi import InputError
from fracepi.dashboard.jobs.staging import staged


def test_each_upload_has_its_own_unguessable_name(client):
    first, second = (client.post("/_page/upload", data=text).json["token"] for text in (b"mine", b"yours"))
    assert (staged(first).read_bytes(), staged(second).read_bytes()) == (b"mine", b"yours")
    for token in ("0" * 32, "../jobs/cache.db", "", None):
        with pytest.raises(InputError, match="expired"):
            staged(token)


def test_an_oversize_upload_is_refused_from_its_stated_length(client):
    response = client.post("/_page/upload", data=b"x", environ_overrides={"CONTENT_LENGTH": "250000001"})
    assert (response.status_code, response.json["error"]) == (413, "The request is larger than the limit of 250 MB.")
