name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # A newer clippy has new lints, which must not fail a change that did nothing wrong.
  LINT_TOOLCHAIN: "1.95.0"

jobs:
  checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$LINT_TOOLCHAIN" --component rustfmt,clippy && rustup default "$LINT_TOOLCHAIN"
      - run: bash .ci/run

  portability:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install stable && rustup default stable
      - run: cargo test --locked
      - run: cargo run --release --locked -- extract assets/demo
