"""The papers' printed figures against computed ones."""

import textwrap

import click

from fracepi.papers.printed import printed_and_computed


@click.command()
def papers() -> None:
    """List each paper's printed figures beside those computed now."""
    for model, (paper, figures) in printed_and_computed().items():
        print(f"{model}: {paper.authors}, {paper.title}{f', doi:{paper.doi}' if paper.doi else ''}")
        for figure in figures:
            print(f"  {figure.what}\n    printed:  {figure.printed}\n    computed: {figure.computed}")
            print(textwrap.fill(figure.why or "They agree.", 100, initial_indent=" " * 4, subsequent_indent=" " * 4))
        print()
