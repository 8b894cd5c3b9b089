locals {
  node_versions = [22, 24]
}

workflow "ci" {
  on "pull_request" {}

  permissions {
    contents = "read" # to check out
  }

  job "test" {
    runs_on = "ubuntu-latest"
    strategy { matrix = { node = local.node_versions } }

    step { uses = "actions/checkout@v6" }
    step { run = "npx node@${matrix.node} --test" }
  }
}
