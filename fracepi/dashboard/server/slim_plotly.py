"""Plotly's script without its maps, 3-D and other kinds of chart that fracepi never draws.

The Python package has only the whole bundle, whose mere start takes a slow phone several seconds. It is a list of
modules that run when first called, and the last registers every kind of trace. That list is shortened here, and the
modules that nothing calls any more are left out. No code is changed, and the licences stay.
"""

import re

TRIED_WITH = "plotly.js v4.1.1"
"""Any other version is served whole. To add one, change this and run the browser tests."""
TRACES = ("bar", "contour", "heatmap")
"""Besides scatter, which is part of the core."""

_START = re.compile(r"(?<=;)(?=var [\w$]+=W\(\(?[\w$,]*\)?=>\{)")  # W and Ea are the bundler's two wrappers
_DEFINED = re.compile(r"[ ,]([\w$]+)=(?:W|Ea)\(")
_CALLED = re.compile(r"(?<![\w$.])([\w$]+)\(\)")
_REGISTERED = re.compile(r"(?<=\.register\(\[)[\w$(),]+(?=\]\))")


def slimmed(script: str) -> str:
    if f"{TRIED_WITH}\n" not in script[:100]:
        return script
    helpers, *modules, entry = _START.split(script)
    places = {name: place for place, module in enumerate(modules) for name in _DEFINED.findall(module)}

    def is_drawn(name: str) -> bool:
        """What is registered only passes on the module that describes the trace."""
        (inner,) = _CALLED.findall(modules[places[name]].partition("});")[0])
        return any(f'moduleType:"trace",name:"{trace}"' in modules[places[inner]] for trace in TRACES)

    entry = _REGISTERED.sub(lambda found: ",".join(f"{n}()" for n in _CALLED.findall(found[0]) if is_drawn(n)), entry)
    needed: set[int] = set()
    unread = [entry]
    while unread:
        more = {places[name] for name in _CALLED.findall(unread.pop()) if name in places} - needed
        needed |= more
        unread += [modules[place] for place in more]
    return "".join([helpers, *(modules[place] for place in sorted(needed)), entry])
