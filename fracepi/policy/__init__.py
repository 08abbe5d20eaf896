"""What measures achieve: outcomes, comparisons, and how much is needed how soon."""
