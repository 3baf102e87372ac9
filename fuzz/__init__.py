"""Targets for atheris. Each has ``check(data)``, which raises on a fault, and ``seeds``."""
