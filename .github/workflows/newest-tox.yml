name: Newest tox

on:
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions: {}

concurrency:
  group: newest-tox
  cancel-in-progress: true

jobs:
  compare:
    name: Compare toxfmt with the newest tox
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Install the newest tox and its plugins
        id: install
        run: |
          python3 -m venv "$RUNNER_TEMP/tox"
          "$RUNNER_TEMP/tox/bin/pip" install tox tox-uv tox-gh tox-gh-actions
      - name: Compare the table of keys
        run: cargo run --locked -p toxfmt-tox --example compare -- "$RUNNER_TEMP/tox/bin/python"
      - name: Run the tests with that release
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: |
          "$RUNNER_TEMP/tox/bin/pip" freeze | grep '^tox==' > crates/tox/followed-release.txt
          cargo test --locked --workspace --no-fail-fast -- --include-ignored
