"""How to have a file read otherwise, in the terms of the page or of the command line."""

from fracepi.text.audience import advice
from fracepi.text.language import _


def on_blanks() -> str:
    return advice(
        _("If a blank means none, say so under File format."), _("If a blank means none, say so with --blank zero.")
    )


def on_weeks() -> str:
    how = advice(_("Choose them under File format."), _("Choose them with --weeks."))
    return " ".join([_("The file does not say whether its weeks are ISO or MMWR."), how])


def on_rows() -> str:
    return advice(
        _("If each row is one case, say so under File format."), _("If each row is one case, say so with --rows cases.")
    )


def on_either_rows() -> str:
    return advice(_("Choose what each row is under File format."), _("Give --rows cases or --rows counts."))
