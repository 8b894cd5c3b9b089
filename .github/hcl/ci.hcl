step "checkout" {
  uses = "actions/checkout@de0fac2e4500dabe0009e67214ff5f5447ce83dd" # v6.0.2
  with = { persist-credentials = false }
}

workflow "ci" {
  name = "CI"

  on "push" { branches = ["main"] }
  on "pull_request" {}

  permissions { contents = "read" }

  job "test" {
    runs_on         = "ubuntu-latest"
    timeout_minutes = 30

    step { from = step.checkout }
    step {
      uses = "actions/setup-node@v6"
      with = { node-version = 24 }
    }
    step "node24" { run = "echo \"path=$(command -v node)\" >> \"$GITHUB_OUTPUT\"" }
    step {
      uses = "actions/setup-node@v6"
      with = { node-version = 20 }
    }
    # Tests the bundles on Node 20 and 24.
    step {
      run = "bash .ci/run"
      env = { HCLFLOW_NODE24 = steps.node24.outputs.path }
    }
  }

  job "drift" {
    for_each = { node20 = "./", node24 = "./node24" }
    runs_on  = "ubuntu-latest"

    step { from = step.checkout }
    step {
      uses = each.value
      with = { strict = true }
    }
  }
}
