version: "2"

run:
  build-tags: [contract, live]
  allow-parallel-runners: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofumpt, goimports]
  settings:
    goimports:
      local-prefixes: [terraform-provider-github-interactions]
    gofumpt:
      module-path: terraform-provider-github-interactions

linters:
  default: standard
  enable:
    - asasalint
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - exhaustive
    - forbidigo
    - forcetypeassert
    - gocheckcompilerdirectives
    - gochecknoinits
    - gocognit
    - gocritic
    - godot
    - gosec
    - intrange
    - makezero
    - misspell
    - modernize
    - nilerr
    - nilnesserr
    - noctx
    - nolintlint
    - predeclared
    - reassign
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign

  settings:
    depguard:
      rules:
        rules-are-pure:
          list-mode: strict
          files: ["**/internal/limit/**", "**/internal/names/**", "!$test"]
          allow: [$gostd, github.com/agnivade/levenshtein, terraform-provider-github-interactions/internal/names]
          deny:
            - { pkg: net$, desc: the rules are functions of values }
            - { pkg: net/http, desc: the rules are functions of values }
            - { pkg: os, desc: the rules are functions of values }
        fleet-is-below-provider:
          files: ["**/internal/fleet/**", "**/internal/reconcile/**", "**/internal/ghclient/**"]
          deny:
            - pkg: terraform-provider-github-interactions/internal/provider
              desc: imports run provider -> fleet -> reconcile -> ghclient -> limit, names
        reconcile-is-below-fleet:
          files: ["**/internal/reconcile/**", "**/internal/ghclient/**"]
          deny:
            - pkg: terraform-provider-github-interactions/internal/fleet
              desc: imports run provider -> fleet -> reconcile -> ghclient -> limit, names
        client-is-below-reconcile:
          files: ["**/internal/ghclient/**"]
          deny:
            - pkg: terraform-provider-github-interactions/internal/reconcile
              desc: imports run provider -> fleet -> reconcile -> ghclient -> limit, names
        transport-is-below-client:
          files: ["**/internal/ghclient/transport/**"]
          deny:
            - pkg: terraform-provider-github-interactions/internal/ghclient$
              desc: the transport carries requests, and ghclient says what the responses mean
        only-client-imports-go-github:
          files: ["!**/internal/ghclient/**"]
          deny:
            - { pkg: github.com/google/go-github, desc: go through internal/ghclient }
        only-provider-imports-framework:
          files:
            - "!${config-path}/main.go"
            - "!**/internal/provider/**"
            - "!**/internal/testing/acctest/**"
            - "!**/internal/testing/compatibility/**"
            - "!**/internal/reconcile/*_test.go"
            - "!**/internal/testing/live/**"
          deny:
            - { pkg: github.com/hashicorp/terraform-plugin-framework, desc: Terraform's types stay in internal/provider }
            - { pkg: github.com/hashicorp/terraform-plugin-go, desc: Terraform's types stay in internal/provider }
        simulator-is-independent:
          files: ["**/internal/testing/ghsim/**"]
          deny:
            - { pkg: terraform-provider-github-interactions/internal/names, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/limit, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/ghclient, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/fleet, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/reconcile, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/provider, desc: one mistake must not pass on both sides }
        product-links-no-test-support:
          files: ["!**/internal/testing/**", "!**/internal/cmd/**", "!$test"]
          deny:
            - { pkg: terraform-provider-github-interactions/internal/testing, desc: test support is not shipped }
            - { pkg: github.com/hashicorp/terraform-plugin-testing, desc: it would link SDKv2 into the provider }
        no-sdk:
          deny:
            - { pkg: github.com/hashicorp/terraform-plugin-sdk, desc: use terraform-plugin-framework or terraform-plugin-testing }
    errcheck:
      check-type-assertions: true
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^time\.(Now|Since|Until)$
          msg: the rules read no clock; take the time as an argument
    gocognit:
      min-complexity: 25
    gosec:
      # Path taint tracking gives other results from run to run, and only the
      # development commands open files.
      excludes: [G703]
    govet:
      enable: [nilness, unusedwrite]
    nolintlint:
      require-explanation: true
      require-specific: true

  exclusions:
    presets: [common-false-positives, std-error-handling]
    rules:
      - linters: [forbidigo]
        path-except: ^internal/(limit|names)/
      # Tests hold made-up credentials, seeded randomness and long tables.
      - linters: [forbidigo, gocognit, gosec]
        path: _test\.go$
