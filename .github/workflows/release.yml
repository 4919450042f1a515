name: Release

on:
  push:
    tags: ["v*"]
  # A manual run on a branch builds and tries everything, and publishes nothing.
  workflow_dispatch:

permissions: {}

jobs:
  wheel:
    name: Wheel for ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        include:
          # The glibc of manylinux2014 cannot be linked into a position-independent binary, so these two take the
          # runner's. If that fails, so does maturin's check of the platform tag.
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04, libc: "2014", container: "off" }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm, libc: "2014", container: "off" }
          - { target: x86_64-unknown-linux-musl, runner: ubuntu-24.04, libc: musllinux_1_2 }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Add the licence of the glibc inside
        if: ${{ contains(matrix.target, 'linux-gnu') }}
        run: cp /usr/share/common-licenses/LGPL-2.1 LICENSE.glibc
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: ${{ matrix.libc || 'auto' }}
          container: ${{ matrix.container }}
          rustup-components: llvm-tools
          args: --profile release --out dist ${{ contains(matrix.target, 'linux-gnu') && '--pgo --interpreter python' || '' }}
          sccache: false
      - name: Install the wheel, then migrate and format a project
        # pip on the runner, which has glibc, does not take a musl wheel.
        if: ${{ !contains(matrix.target, 'musl') }}
        shell: bash
        run: |
          python -m pip install --no-index --find-links dist toxfmt
          bash .ci/smoke-test toxfmt
      - uses: actions/upload-artifact@v6
        with:
          name: dist-${{ matrix.target }}
          path: dist

  sdist:
    name: Source distribution
    runs-on: ubuntu-24.04
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
          sccache: false
      - uses: actions/upload-artifact@v6
        with:
          name: dist-source
          path: dist

  publish:
    name: Publish to PyPI
    if: ${{ github.ref_type == 'tag' }}
    needs: [wheel, sdist]
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      id-token: write # PyPI's trusted publishing
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: dist-*
          merge-multiple: true
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1
