"""Models as data: compartments, parameters, flows, and the program compiled from them."""
