# generated-by: hclflow
# Do not edit. Source: .github/hcl/ci.hcl

on:
  pull_request:

permissions:
  contents: read # to check out

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        node:
          - 22
          - 24
    steps:
      - uses: actions/checkout@v6
      - run: npx node@${{ matrix.node }} --test
