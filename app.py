"""`python app.py` serves the dashboard; `app:server` is its WSGI application."""

from components.web.app import create_app
from components.web.server import serve_app

app = create_app()
server = app.server

if __name__ == "__main__":
    serve_app(app, "127.0.0.1", None, open_browser=False)
