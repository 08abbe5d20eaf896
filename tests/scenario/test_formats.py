import base64
import json
import zlib

import pytest

from fracepi import InputError, Scenario, simulate
from fracepi.scenario.links import from_token, to_token
from fracepi.scenario.presets import opening_scenario, presets
from tests.reference import FIXTURES


@pytest.mark.parametrize("key", presets())
def test_a_preset_survives_its_file_and_its_link(key, tmp_path):
    scenario = presets()[key][1]
    scenario.save(tmp_path / "s.json")
    assert Scenario.load(tmp_path / "s.json") == scenario == from_token(to_token(scenario))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_reads_the_same_in_any_unicode_encoding(encoding, tmp_path):
    scenario = opening_scenario().replace(name="Köln")
    (tmp_path / "s.json").write_bytes(scenario.to_json().replace("\n", "\r\n").encode(encoding))
    assert Scenario.load(tmp_path / "s.json") == scenario


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b'{"model": "sird",\n}', "line"),
        (b"[]", "must be an object"),
        (b'{"days": 1, "days": 2}', "appears twice"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"name": "K\xf6ln"}', "UTF-8"),
        (b" " * 1_000_001, "larger than 1 MB"),
    ],
    ids=range(7),
)
def test_a_broken_file_names_its_cause(content, message, tmp_path):
    (tmp_path / "s.json").write_bytes(content)
    with pytest.raises(InputError, match=message):
        Scenario.load(tmp_path / "s.json")


def test_a_cut_link_is_refused_wherever_it_is_cut():
    token = to_token(opening_scenario())
    for length in range(len(token)):
        with pytest.raises(InputError, match="damaged"):
            from_token(token[:length])


def test_an_altered_link_never_opens_as_another_scenario():
    token, refused = to_token(opening_scenario()), 0
    for position in range(2, len(token)):
        try:
            opened = from_token(token[:position] + ("A" if token[position] != "A" else "B") + token[position + 1 :])
        except InputError:
            refused += 1
        else:
            assert opened == opening_scenario()
    assert refused > 0.95 * len(token)


def test_a_newer_link_says_so():
    with pytest.raises(InputError, match="newer fracepi"):
        from_token("2.anything")


def test_a_link_may_not_unpack_past_the_limit():
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        from_token("1." + base64.urlsafe_b64encode(zlib.compress(b" " * 50_000_000)).decode().rstrip("="))


@pytest.mark.parametrize("path", sorted((FIXTURES / "format-1").glob("*.json")), ids=lambda path: path.stem)
def test_files_and_links_saved_in_format_1_always_open_whole(path):
    """Never rewrite these fixtures: a later format must migrate them."""
    scenario = Scenario.load(path)
    assert scenario.to_dict() == json.loads(path.read_text(encoding="utf-8"))
    assert from_token(path.with_suffix(".link").read_text().strip()) == scenario
    assert simulate(scenario).complete
