name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/ci.yml
    with:
      long: true

  # Each download is built on a system that can run it, and must plan there.
  download:
    strategy:
      matrix:
        include:
          - { platform: linux-x64, system: ubuntu-latest }
          - { platform: linux-arm64, system: ubuntu-24.04-arm }
          - { platform: osx-arm64, system: macos-latest }
          - { platform: osx-x64, system: macos-15-intel }
          - { platform: win-x64, system: windows-latest }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: scripts/package ${{ matrix.platform }}
      - run: scripts/try-download artifacts/downloads/*
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: artifacts/downloads/

  publish:
    needs: [test, download]
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(dotnet msbuild src/Foothold.Cli -getProperty:Version)"
      - uses: actions/download-artifact@v8
        with:
          path: artifacts/release
          merge-multiple: true
      - run: scripts/pack linux-x64 linux-arm64 osx-x64 osx-arm64 win-x64
      - name: Publish with checksums and notices
        working-directory: artifacts/release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          cp ../packages/*.nupkg .
          tar -xzf foothold-linux-x64.tar.gz --strip-components 1 foothold-linux-x64/THIRD-PARTY-NOTICES.txt
          sha256sum -- * >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes -- *
