"""The settings of a script, which users change with -var."""

from collections.abc import Iterable

_GUARD = """if "$(v_{0}{1}0)" then "print 'ERROR: -var {0} must be {2}'" "quit 1\""""


def guards(positive: Iterable[str], or_zero: Iterable[str] = ()) -> str:
    """Commands that stop on a value with which the run would end at once, and seem a success."""
    rules = [(name, "<=", "above zero") for name in positive]
    rules += [(name, "<", "zero or more") for name in or_zero]
    return "\n".join(_GUARD.format(*rule) for rule in rules)
