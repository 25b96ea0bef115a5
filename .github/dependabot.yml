version: 2

updates:
  - package-ecosystem: gomod
    directories: [/, /internal/tools]
    schedule:
      interval: weekly
  - package-ecosystem: github-actions
    directories: [/, /.github/actions/install]
    schedule:
      interval: weekly
