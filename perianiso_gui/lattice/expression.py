"""Arithmetic in r and delta. The text is parsed, and never run as code."""

import ast
import re
from collections.abc import Callable

import numpy as np

from perianiso_gui.errors import InputError
from perianiso_gui.types import Floats

MAX_LENGTH, MAX_DEPTH = 300, 30
FUNCTIONS: dict[str, np.ufunc] = {
    "abs": np.abs,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "tanh": np.tanh,
    "min": np.minimum,
    "max": np.maximum,
}
_OPERATORS: dict[type[ast.AST], np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.UAdd: np.positive,
    ast.USub: np.negative,
}
_SPELLINGS = str.maketrans(
    {"δ": "delta", "π": "pi", "−": "-", "×": "*", "·": "*", "^": "**", "²": "**2", "³": "**3"}
)
_TOKEN = re.compile(r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|\w+|\*\*|\S")
_WORDS = {"r", "delta", "pi", *FUNCTIONS, "**", *"+-*/(),"}
GRAMMAR = f"r, delta, pi, numbers, + - * / ^, brackets and {', '.join(FUNCTIONS)}"

_Term = Callable[[Floats, float], Floats | float]


class UnknownWord(InputError):
    """The text holds a name or a sign that arithmetic does not have."""


def parse_expression(text: str) -> Callable[[Floats, float], Floats]:
    """The function of r and delta. Where it is undefined it gives inf or NaN, without a warning."""
    if len(text) > MAX_LENGTH:
        raise _refuse(f"is longer than {MAX_LENGTH} characters. Shorten it.")
    tokens = [_checked(token) for token in _TOKEN.finditer(text.translate(_SPELLINGS))]
    if np.cumsum([0] + [(token == "(") - (token == ")") for token in tokens]).max() > MAX_DEPTH:
        raise _too_deep()
    try:
        term = _term(ast.parse(" ".join(tokens), mode="eval").body, 0)
    except SyntaxError:
        raise _malformed() from None

    def evaluate(r: Floats, delta: float) -> Floats:
        with np.errstate(all="ignore"):
            return np.zeros_like(r) + term(r, delta)

    return evaluate


def _checked(token: re.Match[str]) -> str:
    if token["number"]:
        # As a float, 9^9^9 overflows at once; as an integer it would be worked out.
        return f"{token[0]}.0" if token[0].isdigit() else token[0]
    if token[0] not in _WORDS:
        raise UnknownWord(
            f"The influence expression cannot hold {token[0][:30]!r}. Use {GRAMMAR}.", "influence"
        )
    return token[0]


def _term(node: ast.expr, depth: int) -> _Term:
    if depth > MAX_DEPTH:
        raise _too_deep()
    match node:
        case ast.Constant(value=float(number)):
            return lambda r, delta: number
        case ast.Name(id="pi"):
            return lambda r, delta: np.pi
        case ast.Name(id="r"):
            return lambda r, delta: r
        case ast.Name(id="delta"):
            return lambda r, delta: delta
        case ast.UnaryOp():
            operation, operands = _OPERATORS[type(node.op)], [node.operand]
        case ast.BinOp():
            operation, operands = _OPERATORS[type(node.op)], [node.left, node.right]
        case ast.Call(func=ast.Name(id=name), keywords=[]) if name in FUNCTIONS:
            operation, operands = FUNCTIONS[name], node.args
            if len(operands) != operation.nin:
                raise _refuse(
                    f"gives {name} {len(operands)} values. Give it {operation.nin}, and write "
                    "decimals with a point."
                )
        case _:
            raise _malformed()
    terms = [_term(operand, depth + 1) for operand in operands]
    return lambda r, delta: operation(*(term(r, delta) for term in terms))


def _refuse(fault: str) -> InputError:
    return InputError(f"The influence expression {fault}", "influence")


def _too_deep() -> InputError:
    return _refuse(f"is nested more than {MAX_DEPTH} deep. Simplify it.")


def _malformed() -> InputError:
    return _refuse(
        "is incomplete or malformed. Close every bracket, write each * and use decimal points, "
        "as in exp(-2.5*(r/delta)^2)."
    )
