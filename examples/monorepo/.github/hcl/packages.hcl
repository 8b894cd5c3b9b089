locals {
  // Adding a folder with a package.json adds its workflow. Removing the folder removes it.
  packages = {
    for manifest in fileset("packages", "*/package.json") :
    dirname(manifest) => jsondecode(file("packages/${manifest}"))
  }
}

step "checkout" {
  uses = "actions/checkout@v6"
  with = { persist-credentials = false }
}

workflow "package" {
  for_each = local.packages
  name     = each.value.name

  on "pull_request" { paths = ["packages/${each.key}/**", "package-lock.json"] }

  permissions { contents = "read" }

  job "check" {
    runs_on = "ubuntu-latest"

    step { from = step.checkout }
    step { run = "npm ci" }

    dynamic "step" {
      for_each = [for name in ["lint", "build", "test"] : name if can(each.value.scripts[name])]
      iterator = script
      content { run = "npm run ${script.value} --workspace ${each.value.name}" }
    }
  }
}
