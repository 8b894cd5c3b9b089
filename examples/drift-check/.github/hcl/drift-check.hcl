# Fails a pull request whose YAML is not what its HCL generates.
workflow "drift-check" {
  name = "Drift check"

  on "pull_request" {}
  on "merge_group" {}

  permissions {
    contents = "read" # to check out
  }

  job "drift" {
    runs_on         = "ubuntu-latest"
    timeout_minutes = 5

    step {
      uses = "actions/checkout@v6"
      with = { persist-credentials = false }
    }
    step { uses = "OWNER/hclflow@v1" }
  }
}
