# generated-by: hclflow
# Do not edit. Source: .github/hcl/drift-check.hcl

# Fails a pull request whose YAML is not what its HCL generates.

name: Drift check

on:
  pull_request:
  merge_group:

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
