name: Renew interaction limits

on:
  schedule:
    - cron: "23 */3 * * *"
  workflow_dispatch:
    inputs:
      step_down:
        description: End the lockdown of these, such as "site, sdk-*"

permissions:
  contents: read

concurrency: interaction-limits

jobs:
  renew:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: hashicorp/setup-terraform@v4
        with:
          terraform_version: 1.15.5
          terraform_wrapper: false # With exec, lets a cancellation reach Terraform.
      - run: terraform init -input=false -lockfile=readonly

      - name: Step down
        if: inputs.step_down
        run: exec terraform apply -input=false -auto-approve
        env:
          GITHUB_TOKEN: ${{ secrets.LIMITS_TOKEN }}
          TF_VAR_step_down: ${{ inputs.step_down }}

      # Also clears step_down, so that the same names work next time.
      - name: Apply
        if: ${{ !cancelled() }}
        run: exec terraform apply -input=false -auto-approve
        env:
          GITHUB_TOKEN: ${{ secrets.LIMITS_TOKEN }}

      - name: Alert
        run: |
          selected=$(terraform output -raw repository_count)
          below=$(terraform output -raw below_floor_count)
          if [ "$selected" = 0 ] || [ "$below" != 0 ]; then
            echo "::error::$selected repositories selected, $below below their floor"
            exit 1
          fi
