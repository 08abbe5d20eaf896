"""Bringing data: a file, pasted text or a publisher's download, with a preview. It is a part of Fit."""
