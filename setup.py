"""Finds the packages, which pyproject.toml cannot: two folders install inside `tsdash`."""

from setuptools import find_namespace_packages, setup

FOLDERS = ("tsdash", "components", "assets")
found = find_namespace_packages(include=[f"{x}*" for x in FOLDERS], exclude=["*__pycache__", "*-*"])
setup(packages=[name if name.startswith("tsdash") else f"tsdash.{name}" for name in found])
