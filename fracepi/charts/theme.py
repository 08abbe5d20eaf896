"""Colours and sizes. Compartment colours follow Okabe and Ito, so colour-blind readers can tell them apart."""

from dataclasses import dataclass, replace

FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, 'Noto Sans', sans-serif"
_LETTERS = "ISREHAQDM"


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    muted: str
    grid: str
    palette: tuple[str, ...]
    """In the order of _LETTERS."""
    scale: float = 1.0

    def compartment(self, name: str, names: tuple[str, ...]) -> str:
        """A usual letter has the same colour in every model; other names take the colours left over."""
        usual = dict(zip(_LETTERS, self.palette, strict=True))
        if name in usual:
            return usual[name]
        if name == "ICU" and "H" not in names:
            return usual["H"]
        taken = {"H" if other == "ICU" else other for other in names}
        spare = [colour for letter, colour in usual.items() if letter not in taken] or list(self.palette)
        unusual = [other for other in names if other not in usual and (other != "ICU" or "H" in names)]
        return spare[unusual.index(name) % len(spare)]

    @property
    def main(self) -> str:
        return self.palette[0]

    @property
    def blue(self) -> str:
        return self.palette[1]

    @property
    def green(self) -> str:
        return self.palette[2]

    @property
    def amber(self) -> str:
        return self.palette[3]

    @property
    def purple(self) -> str:
        return self.palette[4]

    def companion(self, position: int) -> str:
        """The colours of the curves beside the main one, the most distinct first."""
        return self.palette[(4, 2, 1, 3, 8, 6, 5, 7)[position % 8]]


LIGHT = Theme(
    paper="#fdfcf9",
    ink="#1d1f23",
    muted="#5f646d",
    grid="#e8e5de",
    palette=("#c9500a", "#0072b2", "#00875f", "#d99400", "#b85c94", "#9a9000", "#3d9fd6", "#55585e", "#8a5a3c"),
)
DARK = Theme(
    paper="#16181c",
    ink="#eceae5",
    muted="#a5aab3",
    grid="#2b2e35",
    palette=("#ff8a47", "#58a9e8", "#35c49a", "#f0b429", "#e094c1", "#e6dc55", "#9ad6f7", "#b4b8bf", "#c49a7c"),
)


LIGHT_OF_DARK = dict(
    zip(*((theme.paper, theme.ink, theme.muted, theme.grid, *theme.palette) for theme in (DARK, LIGHT)), strict=True)
)


def theme_for(dark: bool, large: bool = False, narrow: bool = False) -> Theme:
    return replace(DARK if dark else LIGHT, scale=0.85 if narrow else 1.45 if large else 1.0)


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
