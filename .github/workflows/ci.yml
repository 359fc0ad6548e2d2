name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
    inputs:
      long:
        description: Run the seeded tests with many more seeds.
        type: boolean
        default: false

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: ${{ inputs.long && 120 || 45 }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: actions/setup-node@v6
        with:
          node-version: 22
          cache: npm
      - name: Install GDAL, which the readers are compared with
        run: sudo apt-get update && sudo apt-get install --yes --no-install-recommends gdal-bin
      # The tests include building and linting infra/.
      - run: scripts/test ${{ inputs.long && '--long' || '' }}

  quick:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - run: scripts/test --quick
        shell: bash
