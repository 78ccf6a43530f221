name: tcpcheck
description: Run the checks of a tcpcheck.yaml, and put the results into the job's summary. Go must be set up first.
inputs:
  config:
    description: The file that lists the checks.
    default: tcpcheck.yaml
  main:
    description: Your main package that calls cli.Main, such as ".". Empty is the stock tcpcheck.
    default: ""
  junit:
    description: Where to write the results as JUnit XML. Empty is nowhere.
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      env:
        CONFIG: ${{ inputs.config }}
        MAIN: ${{ inputs.main }}
        JUNIT: ${{ inputs.junit }}
      run: bash "$GITHUB_ACTION_PATH/.ci/action"
