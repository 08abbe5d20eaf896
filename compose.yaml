# Two web replicas behind nginx, one Celery worker and Redis: `docker compose up --build`, then port 8050.
x-fracepi: &fracepi
  build:
    context: .
    args:
      MORE_REQUIREMENTS: requirements-redis.txt
  environment:
    FRACEPI_REDIS_URL: redis://redis:6379/0
  depends_on: [redis]
  restart: unless-stopped

services:
  web:
    <<: *fracepi
    deploy:
      replicas: 2
  worker:
    <<: *fracepi
    command: ["celery", "-A", "fracepi.dashboard.worker:celery", "worker", "--concurrency", "2"]
    healthcheck:
      disable: true
  redis:
    image: redis:7-alpine
    command: ["redis-server", "--save", ""]
    restart: unless-stopped
  balancer:
    image: nginx:stable-alpine
    ports: ["8050:80"]
    depends_on: [web]
    configs:
      - source: balancer
        target: /etc/nginx/conf.d/default.conf
    restart: unless-stopped

configs:
  balancer:
    content: |
      server {
        listen 80;
        client_max_body_size 250m;
        # A name in a variable is looked up again, so that restarted replicas are found. 127.0.0.11 is Docker's DNS.
        resolver 127.0.0.11 valid=5s ipv6=off;
        set $$replicas web;
        location / { proxy_pass http://$$replicas:8050; proxy_connect_timeout 2s; proxy_read_timeout 120s; }
      }
