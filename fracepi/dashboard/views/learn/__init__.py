"""Learn: guided lessons on the real controls, the model editor and the glossary."""
