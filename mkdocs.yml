# The manual as a site. Build it with: python3 tasks.py docs
site_name: childmort
site_description: Infant and child mortality from censuses and surveys

theme:
  name: material
  font: false  # The site fetches nothing, so that it works without a connection.
  palette:
    primary: custom
  icon:
    logo: material/chart-line
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight

extra_css:
  - assets/manual.css
extra:
  generator: false
  polyfills:
    - assets/iframe-worker.js  # Lets the search work when the site is opened from a folder.

hooks:
  - tools/manual/docstrings.py
  - tools/manual/equations.py
  - tools/manual/extra_files.py

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [build/manual-source]  # Filled by tools/manual/docstrings.py.
          options:
            docstring_style: numpy
            docstring_section_style: list
            heading_level: 3
            members_order: source
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

markdown_extensions:
  - admonition
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that GitHub makes, so that a link works there too.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
  - pymdownx.arithmatex:
      generic: true
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences

# With --strict, each of these warnings fails the build.
validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

nav:
  - Home: index.md
  - Getting started:
      - Start in Excel: getting-started/excel.md
      - Start on the command line: getting-started/command-line.md
      - Start in Python: getting-started/python.md
      - En français: getting-started/fr.md
      - En español: getting-started/es.md
      - Em português: getting-started/pt.md
      - Tutorial: getting-started/tutorial.md
      - getting-started/choosing-a-method.md
  - How-to:
      - how-to/input.md
      - how-to/survey-files.md
      - how-to/whole-censuses.md
      - how-to/districts.md
      - how-to/checks.md
      - how-to/spreadsheets.md
      - how-to/addin.md
      - how-to/report.md
      - how-to/study.md
      - how-to/igme.md
      - how-to/simulation.md
  - Methods:
      - methods/indirect.md
      - methods/feeney.md
      - methods/trussell.md
      - methods/palloni-heligman.md
      - methods/brass.md
      - methods/maternal-age-cohort.md
      - methods/changing-fertility.md
      - methods/durations.md
      - methods/model.md
      - methods/families.md
      - methods/log-quadratic.md
      - methods/trends.md
      - methods/mortality-index.md
      - methods/areas.md
      - methods/family-size.md
      - methods/direct.md
      - methods/combined-trend.md
  - Reference:
      - reference/command-line.md
      - Worksheet functions: reference/functions.md
      - reference/python.md
      - reference/python-functions.md
      - reference/python-steps.md
      - reference/python-arrays.md
      - reference/validation.md
      - reference/performance.md
      - reference/sources.md
      - reference/development.md
