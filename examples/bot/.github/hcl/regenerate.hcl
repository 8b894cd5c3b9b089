# Keeps one pull request open for as long as the YAML on main is out of date.
workflow "regenerate" {
  name = "Regenerate workflows"

  on "push" { branches = ["main"] }
  on "workflow_dispatch" {}

  permissions {
    contents = "read" # to check out; the App's token does the writing
  }

  concurrency = "regenerate-${github.ref}"

  job "regenerate" {
    runs_on         = "ubuntu-latest"
    timeout_minutes = 10

    # GITHUB_TOKEN can never write workflow files.
    step "app" {
      uses = "actions/create-github-app-token@v3"
      with = {
        client-id                = secrets.HCLFLOW_CLIENT_ID
        private-key              = secrets.HCLFLOW_PRIVATE_KEY
        permission-contents      = "write"
        permission-pull-requests = "write"
        permission-workflows     = "write"
      }
    }
    step {
      uses = "actions/checkout@v6"
      with = { persist-credentials = false }
    }
    step {
      uses = "OWNER/hclflow@v1"
      with = {
        mode  = "pull-request"
        token = steps.app.outputs.token
      }
    }
  }
}
