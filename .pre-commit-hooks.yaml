- id: toxfmt
  name: toxfmt
  description: Format tox.toml, and the [tool.tox] tables of pyproject.toml
  entry: toxfmt format --force-exclude
  language: python
  files: (^|/)(tox|pyproject)\.toml$
  # toxfmt works through its files in parallel by itself.
  require_serial: true

- id: toxfmt-check
  name: toxfmt check
  description: Find the mistakes in tox.toml, and in the [tool.tox] tables of pyproject.toml
  entry: toxfmt check --force-exclude
  language: python
  files: (^|/)(tox|pyproject)\.toml$
  require_serial: true

- id: toxfmt-check-ini
  name: toxfmt check (INI)
  description: Find the mistakes in tox.ini, and in tox's sections of setup.cfg
  entry: toxfmt check --force-exclude
  language: python
  files: (^|/)(tox\.ini|setup\.cfg)$
  require_serial: true
