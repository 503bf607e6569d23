# What Probot's registration page asks GitHub for. docs/deploying.md says why each permission is needed.
name: threedot
description: Shows what a pull request really changes, which lines need reading, and whether its merge base can be trusted.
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
