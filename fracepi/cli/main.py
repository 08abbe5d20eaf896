"""The command line's entry point."""

import io
import sys
from collections.abc import Sequence

import click

from fracepi import __version__
from fracepi.base.errors import InputError
from fracepi.cli import briefing, data, downloading, fitting, forecasting, papers, scenarios, tracking
from fracepi.cli.output import note


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def command(context: click.Context) -> None:
    """Epidemic models with memory. With no command, serves the dashboard."""
    if context.invoked_subcommand is None:
        context.invoke(serve)


@command.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other machines connect.")
@click.option("--port", default=8050, show_default=True, type=click.IntRange(1, 65535))
def serve(host: str, port: int) -> None:
    """Serve the dashboard."""
    from fracepi.dashboard.server import serving  # Dash is slow to import, and no other command needs it

    serving.serve(host, port)


for subcommand in (
    scenarios.simulate,
    scenarios.analyze,
    scenarios.split,
    papers.papers,
    data.data,
    downloading.download,
    fitting.fit,
    tracking.track,
    forecasting.forecast,
    forecasting.backtest,
    briefing.briefing,
):
    command.add_command(subcommand)


def main(prefix: Sequence[str] = ()) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")  # R₀ and α, also in a pipe on Windows
    try:
        command([*prefix, *sys.argv[1:]], prog_name="fracepi")
    except InputError as error:
        note(f"Error: {error}")
        sys.exit(2)
