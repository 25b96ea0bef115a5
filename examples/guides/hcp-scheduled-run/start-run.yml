name: Renew interaction limits

on:
  schedule:
    - cron: "23 */3 * * *"
  workflow_dispatch:

permissions: {}

jobs:
  renew:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - name: Start a run, and wait for its end
        shell: bash
        env:
          API: https://app.terraform.io/api/v2
          TOKEN: ${{ secrets.HCP_TERRAFORM_TOKEN }}
          WORKSPACE_ID: ${{ vars.HCP_TERRAFORM_WORKSPACE_ID }}
        run: |
          api() {
            curl --silent --show-error --fail --header "Authorization: Bearer $TOKEN" \
              --header "Content-Type: application/vnd.api+json" "$@"
          }
          request=$(jq --null-input --arg id "$WORKSPACE_ID" '{data: {
            type: "runs",
            attributes: {message: "Renew interaction limits", "auto-apply": true},
            relationships: {workspace: {data: {type: "workspaces", id: $id}}}
          }}')
          run=$(api --data "$request" "$API/runs" | jq --raw-output --exit-status .data.id)

          while sleep 15; do
            status=$(api --retry 3 "$API/runs/$run" | jq --raw-output --exit-status .data.attributes.status)
            echo "$run is $status"
            case $status in
              applied | planned_and_finished) exit 0 ;;
              errored | discarded | canceled | force_canceled | policy_override | policy_soft_failed) exit 1 ;;
            esac
          done
