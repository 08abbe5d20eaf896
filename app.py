"""The dashboard: run `python app.py`, or point a WSGI server at `app:server`."""

from fracepi.cli.main import main
from fracepi.dashboard.server.application import create_app
from fracepi.dashboard.server.serving import rehearse

if __name__ == "__main__":
    main(prefix=["serve"])
elif __name__ != "__mp_main__":  # a background job imports this file again under that name
    app = create_app()
    server = app.server
    rehearse(app)
