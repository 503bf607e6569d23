# What Probot's registration page asks GitHub for. docs/deploying.md says why each permission is needed.
name: threedot
description: Warns when a branch merges cleanly but breaks a call or an import, and shows only the lines that need reading.
# GitHub requires a home page. Put your own here.
url: https://probot.github.io
public: false

default_permissions:
  checks: write
  contents: read
  issues: read
  metadata: read
  pull_requests: write

default_events:
  - check_run
  - check_suite
  - issue_comment
  - pull_request
  - push
  - repository
