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
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$LINT_TOOLCHAIN" --component rustfmt,clippy && rustup default "$LINT_TOOLCHAIN"
      - uses: Swatinem/rust-cache@v2
      - run: bash .ci/run

  wasm:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install stable --target wasm32-unknown-unknown && rustup default stable
      - run: bash .ci/run wasm

  minimum-rust:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - run: |
          version=$(cargo metadata --no-deps --format-version 1 | jq -er '.packages[0].rust_version')
          rustup toolchain install "$version" --profile minimal
          rustup default "$version"
      - uses: Swatinem/rust-cache@v2
      - run: bash .ci/run test library

  portability:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install stable && rustup default stable
      - uses: Swatinem/rust-cache@v2
      - run: cargo test --locked
      - run: cargo run --release --locked -- extract assets/demo
