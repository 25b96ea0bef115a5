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
        limit-is-pure:
          list-mode: strict
          files: ["**/internal/limit/**", "!$test"]
          allow: [$gostd, github.com/agnivade/levenshtein]
          deny:
            - { pkg: net$, desc: the rules are functions of values }
            - { pkg: net/http, desc: the rules are functions of values }
            - { pkg: os, desc: the rules are functions of values }
        client-is-below-provider:
          files: ["**/internal/ghclient/**", "**/internal/limit/**"]
          deny:
            - pkg: terraform-provider-github-interactions/internal/provider
              desc: imports run provider -> ghclient -> limit
        only-client-imports-go-github:
          files: ["!**/internal/ghclient/**"]
          deny:
            - { pkg: github.com/google/go-github, desc: go through internal/ghclient }
        only-provider-imports-framework:
          files:
            - "!${config-path}/main.go"
            - "!**/internal/provider/**"
            - "!**/internal/acctest/**"
            - "!**/internal/live/**"
          deny:
            - { pkg: github.com/hashicorp/terraform-plugin-framework, desc: Terraform's types stay in internal/provider }
            - { pkg: github.com/hashicorp/terraform-plugin-go, desc: Terraform's types stay in internal/provider }
        simulator-is-independent:
          files: ["**/internal/ghsim/**"]
          deny:
            - { pkg: terraform-provider-github-interactions/internal/limit, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/ghclient, desc: one mistake must not pass on both sides }
            - { pkg: terraform-provider-github-interactions/internal/provider, desc: one mistake must not pass on both sides }
        product-links-no-test-support:
          files:
            - "${config-path}/main.go"
            - "**/internal/limit/**"
            - "**/internal/ghclient/**"
            - "**/internal/provider/**"
            - "!$test"
          deny:
            - { pkg: terraform-provider-github-interactions/internal/acctest, desc: test support is not shipped }
            - { pkg: terraform-provider-github-interactions/internal/ghsim, desc: the simulator is not shipped }
            - { pkg: terraform-provider-github-interactions/internal/tfcli, desc: test support is not shipped }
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
        path-except: ^internal/limit/
      # Tests hold made-up credentials, seeded randomness and long tables.
      - linters: [forbidigo, gocognit, gosec]
        path: _test\.go$
