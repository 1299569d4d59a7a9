"""`flowsheet schema`: what a TOML editor needs to complete and check a case file."""

import json

from flowsheet.cli import terminal
from flowsheet.cli.plugins import Plugins, import_plugins


def schema(plugins: Plugins = None) -> None:
    """Print the JSON Schema of a case file, for a TOML editor."""
    from flowsheet.case.schema import case_schema

    import_plugins(plugins)
    terminal.show([json.dumps(case_schema(), indent=2)])


COMMAND = schema
