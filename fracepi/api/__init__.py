"""The calls and results that `fracepi` exports. They lie above the charts, so that a result can plot itself."""
