# This workflow has not been run.
name: tests

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: bash .ci/run
      # The tests that need LibreOffice or Pango skip here. Edge or Chrome prints the PDF.
      - if: runner.os != 'Linux'
        run: python tasks.py test && python tasks.py thorough

  windows-zip:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build
        shell: bash
        run: |
          curl --fail --output python.zip https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip
          python tasks.py windows-zip python.zip
          python -m zipfile --extract dist/childmort-windows.zip extracted
      - name: Install, call a function through xlwings' server, and print a report with Edge
        shell: cmd
        run: |
          call extracted\Install.cmd < nul || exit /b 1
          call "%LOCALAPPDATA%\childmort\childmort.cmd" report --example colombia -o dist\colombia.pdf
      - uses: actions/upload-artifact@v4
        with:
          name: childmort-windows
          path: dist
