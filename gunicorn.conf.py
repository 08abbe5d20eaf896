"""How the image serves the dashboard. PORT, FRACEPI_HOST and WEB_CONCURRENCY override it."""

import os

from fracepi.base.jit import cores

bind = f"{os.environ.get('FRACEPI_HOST', '0.0.0.0')}:{os.environ.get('PORT', '8050')}"
workers = int(os.environ.get("WEB_CONCURRENCY", cores()))
threads = 4
preload_app = True  # the kernel is loaded once and shared
timeout = 120
keepalive = 75  # longer than a load balancer keeps an idle connection, or a request can meet one being closed
