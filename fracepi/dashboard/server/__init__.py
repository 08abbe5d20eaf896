"""The application, its routes, and the processes that serve it."""
