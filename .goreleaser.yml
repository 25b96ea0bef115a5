# The Terraform Registry fixes the names of the zips, of the binary in them, of
# the manifest, of the checksums and of their signature.
version: 2

project_name: terraform-provider-github-interactions

builds:
  - binary: "{{ .ProjectName }}_v{{ .Version }}"
    # On one line, which scripts/snapshot replaces to build a single platform.
    targets: [darwin_amd64, darwin_arm64, freebsd_386, freebsd_amd64, freebsd_arm_6, freebsd_arm64, linux_386, linux_amd64, linux_arm_6, linux_arm64, windows_386, windows_amd64, windows_arm64]
    # HCP Terraform runs static binaries only.
    env: [CGO_ENABLED=0]
    # No path and no build time goes in, so one commit always gives the same zips.
    # In a clone with no remote goreleaser ignores the commit, and file times vary.
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [zip]
    name_template: "{{ .ProjectName }}_{{ .Version }}_{{ .Os }}_{{ .Arch }}"
    files:
      - src: CHANGELOG.md
        info:
          mode: 0644
          mtime: "{{ .CommitDate }}"

checksum:
  algorithm: sha256
  name_template: "{{ .ProjectName }}_{{ .Version }}_SHA256SUMS"
  extra_files: &manifest
    - glob: terraform-registry-manifest.json
      name_template: "{{ .ProjectName }}_{{ .Version }}_manifest.json"

signs:
  - artifacts: checksum
    args: [--batch, --local-user, "{{ .Env.GPG_FINGERPRINT }}", --output, "${signature}", --detach-sign, "${artifact}"]

release:
  extra_files: *manifest
  prerelease: auto

snapshot:
  version_template: "{{ incpatch .Version }}-snapshot"

# CHANGELOG.md is written for users; a list of commits is not.
changelog:
  disable: true
