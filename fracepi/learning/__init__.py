"""Guided lessons and the glossary, both kept in text files."""
