# generated-by: hclflow
# Do not edit. Source: .github/hcl/regenerate.hcl

# Keeps one pull request open for as long as the YAML on main is out of date.

name: Regenerate workflows

on:
  push:
    branches:
      - main
  workflow_dispatch:

permissions:
  contents: read # to check out; the App's token does the writing

concurrency: regenerate-${{ github.ref }}

jobs:
  regenerate:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      # GITHUB_TOKEN can never write workflow files.
      - id: app
        uses: actions/create-github-app-token@v3
        with:
          client-id: ${{ secrets.HCLFLOW_CLIENT_ID }}
          private-key: ${{ secrets.HCLFLOW_PRIVATE_KEY }}
          permission-contents: write
          permission-pull-requests: write
          permission-workflows: write
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/hclflow@v1
        with:
          mode: pull-request
          token: ${{ steps.app.outputs.token }}
