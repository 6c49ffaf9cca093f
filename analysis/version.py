"""The version that outputs are stamped with."""


def product_version() -> str:
    from importlib.metadata import version

    return version("childmort")
