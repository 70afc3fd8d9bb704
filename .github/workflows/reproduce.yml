name: Reproduce

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  reproduce:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
      - name: Test
        run: go test ./...
      # The committed figures go first, so the artifact holds only what this run drew.
      - name: Reproduce the figures and check their claims
        id: reproduce
        run: |
          rm -rf figures
          ./scripts/reproduce.sh --no-cache
      - name: Upload the figures, also when a check failed
        if: ${{ !cancelled() && steps.reproduce.outcome != 'skipped' }}
        uses: actions/upload-artifact@v7
        with:
          name: figures
          path: figures/
          if-no-files-found: error
      - name: Compare the data with the committed data
        run: git diff --exit-code --stat -- 'figures/*.csv'
