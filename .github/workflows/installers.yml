name: Installers

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      # The addons are compiled where they are to run. The oldest Ubuntu gives them the oldest C library.
      matrix:
        os: [windows-latest, macos-latest, macos-15-intel, ubuntu-22.04, ubuntu-22.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      HINDCAST_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      HINDCAST_MAINTAINER: ${{ github.actor }} <${{ github.actor }}@users.noreply.github.com>
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci
      - name: Test the kernels as this system compiled them
        run: npm run test:unit -- test/numerics
      - run: npm run package
      - name: Launch it
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} npm run check:launch
      - name: Install for one user, and look for the file association
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item release/*-setup.exe).FullName /S -Wait
          & "$env:LOCALAPPDATA/Programs/hindcast/resources/bin/hindcast.cmd" --version
          Get-Item HKCU:/Software/Classes/.hindcast
      - name: Install for all users
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process msiexec "/i `"$((Get-Item release/*.msi).FullName)`" /qn" -Wait
          & "$env:ProgramFiles/Hindcast/resources/bin/hindcast.cmd" --version
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: release/Hindcast-*
          if-no-files-found: error
