rules:
  unpinned-uses:
    config:
      policies:
        # These publishers' release tags are trusted; any other action needs a commit hash.
        actions/*: ref-pin
        pypa/*: ref-pin
        PyO3/maturin-action: ref-pin
