name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include: &systems
          - { system: linux-x86_64, runner: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { system: linux-aarch_64, runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { system: windows-x86_64, runner: windows-2025, target: x86_64-pc-windows-msvc, suffix: .exe }
          - { system: osx-aarch_64, runner: macos-15, target: aarch64-apple-darwin }
          - { system: osx-x86_64, runner: macos-15-intel, target: x86_64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      - run: rustup toolchain install 1.95 --component llvm-tools --target ${{ matrix.target }} && rustup default 1.95
      - if: runner.os == 'Linux'
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install ziglang==0.17.1 cargo-zigbuild==0.24.1
          echo "$RUNNER_TEMP/zig/bin" >>"$GITHUB_PATH"
      - run: dist/build ${{ matrix.system }}
      - run: cargo test --locked
        env:
          SLINGCHECK_BINARY: ${{ github.workspace }}/target/dist/bin/${{ matrix.system }}/slingcheck${{ matrix.suffix }}
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.system }}
          path: target/dist/bin/${{ matrix.system }}

  pack:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      - uses: actions/download-artifact@v6
        with: { path: target/dist/bin }
      - run: dist/build pack
      - uses: actions/upload-artifact@v5
        with:
          name: dist
          path: |
            target/dist/release
            target/dist/repository

  try:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        include: *systems
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: 17 }
      - uses: actions/download-artifact@v6
        with: { name: dist, path: target/dist }
      - run: dist/try

  publish:
    if: github.ref_type == 'tag'
    needs: try
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with: { name: dist }
      - run: gh release create "$GITHUB_REF_NAME" release/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
