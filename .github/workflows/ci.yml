name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: bash .ci/run

  windows:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # The suite runs on every DirectX adapter, which here is WARP, and fails if there is none.
      - run: dotnet test Ccl.sln -c Release --blame-hang-timeout 10m --blame-hang-dump-type none
      - run: dotnet pack Ccl.sln -c Release -o packages
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: packages
