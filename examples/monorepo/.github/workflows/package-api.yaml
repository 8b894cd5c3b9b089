# generated-by: hclflow
# Do not edit. Source: .github/hcl/packages.hcl

name: "@example/api"

on:
  pull_request:
    paths:
      - packages/api/**
      - package-lock.json

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: npm ci
      - run: npm run test --workspace @example/api
