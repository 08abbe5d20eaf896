"""Speed, memory and statistical quality. Run all with `make bench`, or some with `make bench ARGS="live drag"`."""
