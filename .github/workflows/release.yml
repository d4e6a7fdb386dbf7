# Attaches garterc to each release, so that students need not download the source, which has the
# solutions. On macOS and Windows it interprets.
name: Release

on:
  release:
    types: [published]

permissions:
  contents: write

jobs:
  attach:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, name: linux-x86_64, file: garterc }
          - { runner: macos-latest, name: macos-arm64, file: garterc }
          - { runner: windows-latest, name: windows-x86_64, file: garterc.exe }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    env:
      FILE: ${{ matrix.file }}
      ARCHIVE: garterc-${{ matrix.name }}.tar.gz
    steps:
      - uses: actions/checkout@v6
      - if: runner.os != 'Linux'
        run: rustup update stable --no-self-update && cargo +stable build --release --locked --bin garterc
      # In the dev container, whose glibc is older than the runner's.
      - if: runner.os == 'Linux'
        run: |
          docker build --tag builder .devcontainer
          docker run --rm --volume "$PWD:/garterc" --workdir /garterc builder cargo build --release --locked --bin garterc
      - name: Try it
        run: test "$("target/release/$FILE" run examples/queens.gtr)" = 92
      - name: Attach it
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
        run: |
          cp "target/release/$FILE" .
          tar -czf "$ARCHIVE" "$FILE" LICENSE
          gh release upload "$TAG" "$ARCHIVE" --clobber
