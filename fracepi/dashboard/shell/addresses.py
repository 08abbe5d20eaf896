"""The addresses at which a class can reach this server."""

import ipaddress
import socket

import psutil

CLASS_ADDRESS = "FRACEPI_CLASS_ADDRESS"


def is_this_machine(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified


def class_addresses(host: str, port: int) -> list[str]:
    """Where other machines reach a server that listens on `host`. It reads the interfaces, and sends nothing."""
    hosts = [] if is_this_machine(host) else [host]
    if host in ("0.0.0.0", "::"):
        up = [name for name, state in psutil.net_if_stats().items() if state.isup]
        bridges_last = sorted(
            up, key=lambda name: name.startswith(("docker", "br-", "veth", "virbr", "vEthernet", "tun", "utun"))
        )
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        found = [
            item.address
            for name in bridges_last
            for item in psutil.net_if_addrs().get(name, [])
            if item.family == family
        ]
        hosts = [
            address
            for address in found
            if not is_this_machine(address) and not ipaddress.ip_address(address).is_link_local
        ]
    return [f"http://{f'[{name}]' if ':' in name else name}:{port}/" for name in hosts]
