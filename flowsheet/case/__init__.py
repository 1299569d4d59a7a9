"""Case files: a plant as TOML text."""
