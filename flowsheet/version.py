"""The program's name and version."""


def program() -> str:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return f"sludge-flowsheet {version('sludge-flowsheet')}"
    except PackageNotFoundError:
        return "sludge-flowsheet (a checkout that is not installed)"
