name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  version:
    runs-on: ubuntu-24.04
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@v6
      - run: |
          version=$(cargo metadata --no-deps --format-version 1 | jq -er '.packages[0].version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "The tag is $GITHUB_REF_NAME, and Cargo.toml has version $version."
            exit 1
          fi

  build:
    needs: version
    timeout-minutes: 60
    strategy:
      matrix:
        include:
          # With musl the program is static, and runs on any distribution.
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          # With the C runtime linked in, the program needs no redistributable.
          - { os: windows-latest, target: x86_64-pc-windows-msvc, flags: -C target-feature=+crt-static, suffix: .exe }
    runs-on: ${{ matrix.os }}
    env:
      RUSTFLAGS: ${{ matrix.flags }}
      TARGET: ${{ matrix.target }}
      SUFFIX: ${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install stable --target "$TARGET" && rustup default stable
      # The tests run on the host, whose C compiler builds their reference libraries.
      - run: cargo test --locked
      - run: cargo build --release --locked --target "$TARGET"
      - run: |
          name="lrx-$GITHUB_REF_NAME-$TARGET"
          mkdir "$name" dist
          cp -r "target/$TARGET/release/lrx$SUFFIX" README.md LICENSE-* docs "$name"
          if [ -n "$SUFFIX" ]; then 7z a "dist/$name.zip" "$name"; else tar -czf "dist/$name.tar.gz" "$name"; fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist/*

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: |
          sha256sum lrx-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes lrx-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
