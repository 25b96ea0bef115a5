name: End a lockdown

on:
  workflow_dispatch:
    inputs:
      names:
        description: Such as "site, sdk-*", or "*" for all
      topics:
        description: Such as "sdk"

permissions:
  contents: read

concurrency: interaction-limits

jobs:
  step-down:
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

      # Without this step, a mistyped name would only give a warning.
      - name: Apply as usual
        run: exec terraform apply -input=false -auto-approve
        env:
          GITHUB_TOKEN: ${{ secrets.LIMITS_TOKEN }}

      - name: Step down
        if: ${{ !cancelled() }}
        run: |
          [[ $NAMES$TOPICS =~ [^,[:space:]] ]] || { echo "Give names or topics."; exit 1; }
          exec terraform apply -input=false -auto-approve -var "names=$NAMES" -var "topics=$TOPICS"
        env:
          NAMES: ${{ inputs.names }}
          TOPICS: ${{ inputs.topics }}
          GITHUB_TOKEN: ${{ secrets.LIMITS_TOKEN }}
