"""The server, its middleware and its plain HTTP routes."""
