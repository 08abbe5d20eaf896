"""One reader for tables of counts, by general rules: `files` → `opening` → `layout` → `survey` → `extract`.

A line list leaves that way at `opening`. Text is streamed on every pass, so memory does not grow with its size.
"""
