# Recomputes every figure and number, and fails if one differs from what is committed, or if the report is out of date.
name: check
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    env:
      # Put the URL of Phasebook's Git repository in the repository variable PHASEBOOK_GIT.
      SOURCE: ${{ vars.PHASEBOOK_GIT }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        id: cache
        with:
          path: ~/.cargo/bin/phasebook
          key: phasebook-VERSION-${{ vars.PHASEBOOK_GIT }}
      # Without its default features the program cannot draw, and compiles in a few minutes.
      - if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install phasebook --version VERSION --locked --no-default-features --git "${SOURCE:?set the variable PHASEBOOK_GIT}"
      - run: phasebook check --strict
