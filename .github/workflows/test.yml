name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements*.txt
      - name: Install R, which runs the exported R scripts
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends r-base-core r-cran-fgarch
      - run: make test
