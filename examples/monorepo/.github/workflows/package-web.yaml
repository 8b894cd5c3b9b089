# generated-by: hclflow
# Do not edit. Source: .github/hcl/packages.hcl

name: "@example/web"

on:
  pull_request:
    paths:
      - packages/web/**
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
      - run: npm run lint --workspace @example/web
      - run: npm run build --workspace @example/web
