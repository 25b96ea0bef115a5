name: Renew interaction limits

on:
  schedule:
    - cron: "23 */3 * * *"
  workflow_dispatch:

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
          terraform_wrapper: false
      - uses: PROVIDER-OWNER/PROVIDER-REPOSITORY/.github/actions/install@COMMIT
      - run: terraform init -input=false

      - name: Apply # exec lets a cancellation reach Terraform.
        run: exec terraform apply -input=false -auto-approve
        env:
          GITHUB_TOKEN: ${{ secrets.LIMITS_TOKEN }}

      - name: Check that nothing is left undone
        shell: bash
        run: |
          terraform output -json baseline |
            jq --exit-status '.repository_count > 0 and .below_floor_count == 0 and .due == {}'
