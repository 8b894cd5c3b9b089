# generated-by: hclflow
# Do not edit. Source: .github/hcl/adopt.hcl

# Adds a commit to Dependabot's pull requests that takes their new versions into the HCL.

name: Adopt Dependabot's updates

on:
  pull_request:
    paths:
      - .github/workflows/**
      - "**/action.yml"
      - "**/action.yaml"

permissions:
  contents: read # to check out; the App's token does the writing

jobs:
  adopt:
    if: ${{ github.event.pull_request.user.login == 'dependabot[bot]' }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      # Store both secrets twice: Dependabot's runs see only Dependabot's secrets,
      # and the run that the App's commit starts sees only those of Actions.
      - id: app
        uses: actions/create-github-app-token@v3
        with:
          client-id: ${{ secrets.HCLFLOW_CLIENT_ID }}
          private-key: ${{ secrets.HCLFLOW_PRIVATE_KEY }}
          permission-contents: write
          permission-workflows: write
      - uses: actions/checkout@v6
        with:
          ref: ${{ github.event.pull_request.head.sha }}
          persist-credentials: false
      - uses: OWNER/hclflow@v1
        with:
          mode: commit
          token: ${{ steps.app.outputs.token }}
