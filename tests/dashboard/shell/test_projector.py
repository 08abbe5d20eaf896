from fracepi.dashboard.shell import addresses as network
from fracepi.dashboard.shell import projector
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import preset


def test_the_class_gets_the_networks_address_and_never_loopback(monkeypatch):
    def interface(address):
        return [type("Address", (), {"family": network.socket.AF_INET, "address": address})]

    addresses = {"docker0": interface("198.51.100.1"), "lo": interface("127.0.0.1"), "wlan0": interface("192.0.2.7")}
    monkeypatch.setattr(network.psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(
        network.psutil, "net_if_stats", lambda: dict.fromkeys(addresses, type("State", (), {"isup": True}))
    )
    assert network.class_addresses("0.0.0.0", 8050) == ["http://192.0.2.7:8050/", "http://198.51.100.1:8050/"]
    assert network.class_addresses("127.0.0.1", 8050) == []


def test_a_code_that_would_be_too_dense_says_what_it_leaves_out():
    scenario = preset("sird/fitted").replace(data={"values": [k**1.7 for k in range(400)]})
    link, left_out = projector.shared_link(scenario, "http://192.0.2.7/", {})
    assert (from_token(link.partition("s=")[2]), left_out) == (scenario.replace(data=None), projector.LeftOut.DATA)
