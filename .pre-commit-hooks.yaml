
- id: toxfmt-check
  name: toxfmt check
  description: Find the mistakes in tox.toml, and in the [tool.tox] tables of pyproject.toml
  entry: toxfmt check --force-exclude
  language: python
  files: (^|/)(tox|pyproject)\.toml$
  require_serial: true
