"""One reader for tables of counts, by general rules: `rows` → `layout` → `survey` → `extract`.

A file is streamed on every pass, so memory does not grow with its size.
"""
