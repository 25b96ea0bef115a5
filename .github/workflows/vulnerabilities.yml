# The vulnerability database changes while the code does not, so this runs on a
# schedule and before each release, and holds up no pull request.
name: Vulnerabilities

on:
  schedule:
    - cron: "23 5 * * 1"
  workflow_dispatch:
  workflow_call:

permissions:
  contents: read

jobs:
  govulncheck:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@93cb6efe18208431cddfb8368fd83d5badbf9bfd # v5.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-go@4a3601121dd01d1626a1e23e37211e3254c1c06c # v6.4.0
        with:
          # The Go that builds a release, since its standard library is checked too.
          go-version: "1.26"
          check-latest: true
      - run: make vulncheck
