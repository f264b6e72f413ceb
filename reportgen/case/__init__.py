"""Private. TOML text to a typed, validated `Case`; every error has a file and a line."""
