# Pushing a tag such as v0.1.0 publishes a release. It needs two secrets:
# GPG_PRIVATE_KEY, the armored RSA key whose public half the Terraform Registry
# holds, and its PASSPHRASE. Every action here can read that key, so each is
# pinned to a commit: whoever owns a tag can move it.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions: {}

jobs:
  test:
    uses: ./.github/workflows/test.yml
    permissions:
      contents: read

  vulnerabilities:
    uses: ./.github/workflows/vulnerabilities.yml
    permissions:
      contents: read

  release:
    needs: [test, vulnerabilities]
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: write
      # These two sign and store the build provenance.
      id-token: write
      attestations: write
    steps:
      - uses: actions/checkout@93cb6efe18208431cddfb8368fd83d5badbf9bfd # v5.0.1
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-go@4a3601121dd01d1626a1e23e37211e3254c1c06c # v6.4.0
        with:
          # The newest patch. The go line of go.mod lacks the standard library's security fixes.
          go-version: "1.26"
          check-latest: true
          # Nothing that another workflow cached goes into a signed binary.
          cache: false
      - id: key
        uses: crazy-max/ghaction-import-gpg@2dc316deee8e90f13e1a351ab510b4d5bc0c82cd # v7.0.0
        with:
          gpg_private_key: ${{ secrets.GPG_PRIVATE_KEY }}
          passphrase: ${{ secrets.PASSPHRASE }}
      - uses: goreleaser/goreleaser-action@5daf1e915a5f0af01ddbcd89a43b8061ff4f1a89 # v7.2.2
        with:
          # The version that make snapshot tests.
          version: v2.11.2
          args: release --clean
        env:
          GITHUB_TOKEN: ${{ github.token }}
          GPG_FINGERPRINT: ${{ steps.key.outputs.fingerprint }}
      - uses: actions/attest-build-provenance@977bb373ede98d70efdf65b84cb5f73e068dcc2a # v3.0.0
        with:
          subject-path: dist/*.zip
