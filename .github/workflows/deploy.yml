name: Deploy

# Started by hand, because a deployment restarts the steps of runs under way.
on:
  workflow_dispatch:

permissions:
  contents: read

concurrency: deploy

jobs:
  test:
    uses: ./.github/workflows/ci.yml

  deploy:
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 60
    environment: production
    permissions:
      contents: read
      id-token: write
    env:
      AZURE_ENV_NAME: ${{ vars.AZURE_ENV_NAME }}
      AZURE_LOCATION: ${{ vars.AZURE_LOCATION }}
      AZURE_SUBSCRIPTION_ID: ${{ vars.AZURE_SUBSCRIPTION_ID }}
      FOOTHOLD_MAX_INSTANCES: ${{ vars.FOOTHOLD_MAX_INSTANCES || '40' }}
      FOOTHOLD_INSTANCE_MB: ${{ vars.FOOTHOLD_INSTANCE_MB || '2048' }}
      FOOTHOLD_ALWAYS_READY: ${{ vars.FOOTHOLD_ALWAYS_READY || 'false' }}
      FOOTHOLD_MAX_ACTIVE_RUNS: ${{ vars.FOOTHOLD_MAX_ACTIVE_RUNS || '50' }}
      FOOTHOLD_HISTORY_DAYS: ${{ vars.FOOTHOLD_HISTORY_DAYS || '7' }}
      FOOTHOLD_TICK: ${{ vars.FOOTHOLD_TICK || '0 * * * * *' }}
      FOOTHOLD_OPERATOR_ID: ${{ vars.FOOTHOLD_OPERATOR_ID }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - uses: Azure/setup-azd@v2

      - name: Sign in with OpenID Connect
        env:
          CLIENT_ID: ${{ vars.AZURE_CLIENT_ID }}
          TENANT_ID: ${{ vars.AZURE_TENANT_ID }}
        run: azd auth login --client-id "$CLIENT_ID" --tenant-id "$TENANT_ID" --federated-credential-provider github

      - name: Provision and deploy
        run: scripts/deploy --no-prompt

      - uses: azure/login@v3
        with:
          client-id: ${{ vars.AZURE_CLIENT_ID }}
          tenant-id: ${{ vars.AZURE_TENANT_ID }}
          subscription-id: ${{ vars.AZURE_SUBSCRIPTION_ID }}

      - name: Plan the example on the deployed app
        run: |
          FOOTHOLD_URL=$(azd env get-value FOOTHOLD_URL)
          group=$(azd env get-value AZURE_RESOURCE_GROUP)
          app=$(azd env get-value FOOTHOLD_APP)
          # The host makes its keys when it first starts, and new roles take some minutes to work.
          for _ in $(seq 30); do
            FOOTHOLD_KEY=$(az functionapp keys list -g "$group" -n "$app" --query functionKeys.default -o tsv) && [ -n "$FOOTHOLD_KEY" ] && break
            sleep 20
          done
          echo "::add-mask::$FOOTHOLD_KEY"
          export FOOTHOLD_URL FOOTHOLD_KEY
          scripts/smoke
