FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 FRACEPI_CACHE_DIR=/home/fracepi/cache
# Machine code for any processor of the architecture, so that the kernel compiled below serves wherever the image runs.
ENV NUMBA_CPU_NAME=generic
RUN useradd --create-home fracepi
WORKDIR /srv/fracepi

# compose.yaml passes requirements-redis.txt, for Celery.
ARG MORE_REQUIREMENTS=requirements.txt
COPY requirements.txt requirements-redis.txt ./
RUN python -m pip install -r requirements.txt -r $MORE_REQUIREMENTS
COPY app.py gunicorn.conf.py ./
COPY assets assets
COPY fracepi fracepi

USER fracepi
# Importing the app compiles the kernel into the cache, so that containers start at once.
RUN python -c "import app"

EXPOSE 8050
HEALTHCHECK --start-period=60s CMD ["python", "-c", "import os, urllib.request as u; u.urlopen('http://127.0.0.1:%s/healthz' % os.environ.get('PORT', 8050), timeout=3)"]
CMD ["gunicorn", "app:server"]
