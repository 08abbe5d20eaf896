"""Results in, Plotly figure dicts out."""
