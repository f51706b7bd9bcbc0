# NOT YET RUN. This workflow was written from its actions' sources and documents. Expect to adjust it on its first run.
name: Build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5.0.0
      - uses: actions/setup-dotnet@v5.0.0
        with:
          dotnet-version: 10.0.x
      - run: dotnet test
      - run: dotnet pack -o artifacts/packages

  board:
    # nanobuild knows Visual Studio up to 2022.
    runs-on: windows-2022
    timeout-minutes: 20
    env:
      COMPILER_VERSION: 5.9.0
    steps:
      - uses: actions/checkout@v5.0.0
      # nanobuild installs the newest extension, and with it the newest metadata processor. Neither can be pinned, so keep the
      # image that a fleet was flashed with: a later build of the same commit may differ.
      - uses: nanoframework/nanobuild@v1.18
        with:
          gitHubAuth: ${{ github.token }}
      - uses: microsoft/setup-msbuild@v2.0.0
        with:
          msbuild-architecture: x64
      - run: nuget restore firmware/Projects/EmsNavDevice.sln
      - name: Install a compiler for C# 14, which Visual Studio 2022 lacks
        run: >-
          nuget install Microsoft.Net.Compilers.Toolset -Version $env:COMPILER_VERSION
          -ExcludeVersion -OutputDirectory $env:RUNNER_TEMP
      - name: Build the board's image
        run: >-
          msbuild firmware/EmsNav.Board/EmsNav.Board.nfproj -p:Configuration=Release -p:UseSharedCompilation=false
          "-p:CscToolPath=$env:RUNNER_TEMP\Microsoft.Net.Compilers.Toolset\tasks\net472"
      - uses: actions/upload-artifact@v4.6.2
        with:
          name: board-image
          path: firmware/EmsNav.Board/bin/Release/EmsNav.Board.bin
          if-no-files-found: error
