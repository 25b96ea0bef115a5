name: Install the github-interactions provider
description: >-
  Builds the provider from this commit on a Linux runner, caches it, and puts it
  where Terraform and OpenTofu look for it.

runs:
  using: composite
  steps:
    # A runner downloads an action's whole repository, with no .git. hashFiles sees
    # only the workspace, and github.action_ref is unreliable in a composite action.
    # So a hash of the files stands for the commit.
    - id: source
      name: Identify the source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH/../../.."
        hash=$(find . -name .git -prune -o -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum)
        echo "revision=tree.${hash:0:12}" >>"$GITHUB_OUTPUT"
        # A new key each month brings in Go's security fixes.
        echo "key=github-interactions-$RUNNER_OS-$RUNNER_ARCH-$(date -u +%Y-%m)-${hash:0:64}" >>"$GITHUB_OUTPUT"

    - id: cache
      uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ~/.terraform.d/plugins/terraform.local/local/github-interactions/0.0.1
        key: ${{ steps.source.outputs.key }}

    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/setup-go@4a3601121dd01d1626a1e23e37211e3254c1c06c # v6.4.0
      with:
        go-version: "1.26"
        check-latest: true
        # Its cache looks for this module's files in the workspace.
        cache: false

    - if: steps.cache.outputs.cache-hit != 'true'
      name: Build the provider
      shell: bash
      run: make -C "$GITHUB_ACTION_PATH/../../.." install VERSION=0.0.1 REVISION="$REVISION"
      env:
        REVISION: ${{ steps.source.outputs.revision }}

    # actions/cache would save in a post step, which a failed apply skips.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      with:
        path: ~/.terraform.d/plugins/terraform.local/local/github-interactions/0.0.1
        key: ${{ steps.source.outputs.key }}
