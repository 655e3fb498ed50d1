version: "2"

run:
  timeout: 15m

linters:
  default: standard
  enable:
    - misspell
    - revive
    - unconvert
  settings:
    revive:
      rules:
        - name: exported
          arguments:
            - disableStutteringCheck

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
