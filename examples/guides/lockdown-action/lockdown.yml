name: Lock down repositories

on:
  workflow_dispatch:
    inputs:
      names:
        description: Such as "site, sdk-*". Leave names and topics empty for all
      topics:
        description: Such as "sdk"
      limit:
        type: choice
        options: [collaborators_only, contributors_only, existing_users]
        default: collaborators_only
      expiry:
        type: choice
        options: [one_day, three_days, one_week, one_month]
        default: one_day

permissions:
  contents: read

jobs:
  lockdown:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    defaults:
      run:
        working-directory: lockdown
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: hashicorp/setup-terraform@v4
        with:
          terraform_version: 1.15.5
          terraform_wrapper: false
      - uses: PROVIDER-OWNER/PROVIDER-REPOSITORY/.github/actions/install@COMMIT
      - run: terraform init -input=false

      # Inputs go through the environment, so the shell never runs them.
      - name: Lock down
        run: exec terraform apply -input=false -auto-approve -invoke=action.github_interaction_lockdown.incident
        env:
          TF_VAR_names: ${{ inputs.names }}
          TF_VAR_topics: ${{ inputs.topics }}
          TF_VAR_limit: ${{ inputs.limit }}
          TF_VAR_expiry: ${{ inputs.expiry }}
          GITHUB_TOKEN: ${{ secrets.LIMITS_TOKEN }}
