name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # One check builds the last release.
          fetch-depth: 0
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

  pack-windows:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # Named one by one, so that none can be left out.
      - run: ./build.sh pack artifacts/ci/feed library library5 tool runtime
      - name: Run programs on .NET Framework 4.8 and .NET 6, on the CPU and on DirectX
        run: .ci/engine-check
      - name: Run the parity tests through the native engine
        run: .ci/parity-check native
      - name: Run the parity tests on OpenCvSharp 5
        run: .ci/parity-check five
      - uses: actions/upload-artifact@v4
        with:
          name: part-windows
          path: artifacts/ci/feed

  pack-linux:
    # The native engine needs the glibc that it was linked against, so this is the oldest system on offer.
    runs-on: ubuntu-22.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # It must have the version of the library that Windows packs.
      - run: ./build.sh pack feed runtime -p:VersionSuffix=
      - uses: actions/upload-artifact@v4
        with:
          name: part-linux
          path: feed

  packages:
    needs: [linux, windows, pack-windows, pack-linux]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/upload-artifact/merge@v4
        with:
          name: packages
          pattern: part-*
