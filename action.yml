name: threedot
description: Warns when a branch merges cleanly but breaks a call or an import, and shows only the lines that need reading.
inputs:
  token:
    description: Reads the repository and posts the comments. With a read-only one, the report goes to the job's summary.
    default: ${{ github.token }}
  pull:
    description: The number or URL of the pull request to review. By default, the one that the event is about.
    required: false
  page:
    description: With true, uploads the reading view as an artifact of the run, and links to it from the summary.
    default: "false"
runs:
  using: node24
  main: scripts/action.js
branding:
  icon: git-pull-request
  color: gray-dark
