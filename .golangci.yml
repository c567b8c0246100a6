version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 40
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [qwoac]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
