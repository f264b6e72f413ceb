"""TOML text to a typed, validated `Model`; every error has a file and a line."""
