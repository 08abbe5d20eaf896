"""Wording, rendering, the glossary and translations."""
