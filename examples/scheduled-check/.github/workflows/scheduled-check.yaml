# generated-by: hclflow
# Do not edit. Source: .github/hcl/scheduled-check.hcl

# Finds drift that reached the default branch without a pull request.

name: Scheduled drift check

on:
  schedule:
    - cron: 17 5 * * 1 # Mondays at 05:17 UTC
  workflow_dispatch:

permissions:
  contents: read # to check out

jobs:
  drift:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/hclflow@v1
        with: # warnings fail the job too
          strict: true
