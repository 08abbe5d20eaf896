"""What the five papers claim, checked by computation: their theorems and their printed figures."""
