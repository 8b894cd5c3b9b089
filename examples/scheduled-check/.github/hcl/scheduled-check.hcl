# Finds drift that reached the default branch without a pull request.
workflow "scheduled-check" {
  name = "Scheduled drift check"

  on "schedule" {
    cron = "17 5 * * 1" # Mondays at 05:17 UTC
  }
  on "workflow_dispatch" {}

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
    step {
      uses = "OWNER/hclflow@v1"
      with = { strict = true } # warnings fail the job too
    }
  }
}
