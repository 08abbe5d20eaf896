"""Importing this loads what every job needs, once, in the process that jobs are forked from."""

import scipy.optimize  # noqa: F401  (the server loads it lazily)

from fracepi.dashboard.jobs.kernel import warm_up

warm_up()
