"""The ``fracepi`` command."""
