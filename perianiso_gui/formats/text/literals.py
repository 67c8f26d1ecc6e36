"""LaTeX rows and Python or MATLAB literals, rewritten as plain lines of numbers."""

import re
from collections.abc import Iterator, Sequence

from perianiso_gui.errors import InputError
from perianiso_gui.formats.text.grid import Line, numbered

MAX_NESTING = 32

_LATEX_RULES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\begin\{(?:array|tabular)\}(?:\[\w\])?\{(?:[^{}\n]|\{[^{}\n]{0,40}\}){0,99}\}", "\f"),
        (r"\\(?:begin|end)\{[a-zA-Z*]+\}(?:\[\w+\])?|\\\\(?:\[[\d.]+\w\w\])?|\\cr\b", "\f"),
        (r"\\(?:[hv]?phantom|label|cline|cmidrule|hspace)\{[^{}\n]{0,99}\}", ""),
        (r"\\multicolumn\{\d\}\{[^{}\n]{0,20}\}", ""),
        (r"\\times\b", "×"),
        (r"\\pm\b", "±"),
        (r"\\nu(?![a-z])", "nu"),
        (r"\\(?:left|right)[.()\[\]|]|\\[\[\]()]|\\[a-zA-Z]+|\\[,;:! ]|[${}]", ""),
        (r"~", " "),
    )
)
_LITERAL = re.compile(r"[\[({]([-+\d.,;eEdD\s]{1,5000})[\])}]")
_COMMENT = re.compile(r"(?:#|%|!|//).*")
# With its marks, #REF! would hide the rest of its row as a comment.
_SPREADSHEET_ERROR = re.compile(r"#([A-Z][A-Z/0]{2,9})[!?]|#(N/A)")
_NUMBER = r"\d{1,9}\.?\d{0,9}(?:[eE][+-]?\d{1,2})?|10(?:\^|\*\*)[+-]?\d{1,2}"
_FACTOR = re.compile(
    rf"(?:^|=) *({_NUMBER}) *(?:\.?\*|×) *(?:$|\[|\(|(?:np\.|numpy\.)?array)"
    rf"|(?:^|[\])]) *(\.?[*×/]) *({_NUMBER})(?![\d^*])",
    re.MULTILINE,
)


def without_latex(text: str) -> list[Line]:
    """The text's lines, with any LaTeX rows as cells between tabs."""
    if not re.search(r"\\(?:\\ *$|begin\{|mathrm\{|text\{)|_\{\d|&.{0,99}\\\\.{0,99}&", text, re.M):
        return numbered(text)
    for pattern, replacement in _LATEX_RULES:
        text = pattern.sub(replacement, text)
    return [
        (number, row.replace("\t", " ").replace("&", "\t"))
        for number, line in numbered(text)
        for row in line.split("\f")
    ]


def without_brackets(lines: Sequence[Line]) -> list[Line]:
    """Each row of a literal on a line of its own, and each comment too."""
    lines = [(number, _SPREADSHEET_ERROR.sub(r"\1\2", text)) for number, text in lines]
    comments = [
        (n, "# " + found[0].lstrip("#%!/ ")) for n, t in lines if (found := _COMMENT.search(t))
    ]
    text = "\n".join(_COMMENT.sub("", text) for _, text in lines)
    _check_nesting(text)
    # A vertical tab stands for a line end that does not end a row.
    text = re.sub(r"\.\.\. *\n", "\v", re.sub(r"\bnp\.float\d+\(([^()]{1,40})\)", r"\1", text))
    text = _LITERAL.sub(_as_rows, text)
    rows = list(_numbered_rows(text, [number for number, _ in lines]))
    return sorted(rows + comments, key=lambda line: line[0])


def _as_rows(match: re.Match[str]) -> str:
    inner = match[1]
    count = len(re.findall(r"[\d.]+(?:[eEdD][+-]?\d+)?", inner))
    before = match.string[max(0, match.start() - 40) : match.start()].rstrip(", \t\n")
    if count < 6 and (match[0][0] == "(" or not before.endswith(("[", "]", "{", "}"))):
        return match[0]
    if count <= 6 and ";" not in inner:  # one row, which may have been wrapped
        inner = inner.replace("\n", "\v")
    return "\f" + inner.replace(";", "\f") + "\f"


def _numbered_rows(text: str, numbers: Sequence[int]) -> Iterator[Line]:
    index = 0
    for line in text.split("\n"):
        for row in line.split("\f"):
            cleaned = re.sub(r"[\[\]{}⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠│]", " ", row.replace("\v", " "))
            if re.search(r"\w", cleaned):
                yield numbers[index], cleaned.rstrip(",; ")
            index += row.count("\v")
        index += 1


def _check_nesting(text: str) -> None:
    if re.search(rf"(?:[\[({{]\s*){{{MAX_NESTING + 1}}}", text):
        raise too_deep()


def too_deep() -> InputError:
    return InputError(
        f"Brackets are nested more than {MAX_NESTING} deep, which is the limit. "
        "Check that it is the right file."
    )


def factors(lines: Sequence[Line]) -> dict[int, float]:
    """By line, each factor that multiplies a whole matrix, as in "1.0e+03 *" or "] * 1e9"."""
    found = {}
    for number, text in lines:
        for match in _FACTOR.finditer(_COMMENT.sub("", text).strip()):
            value = float(re.sub(r"^10(\^|\*\*)", "1e", match[1] or match[3]))
            if value:
                found[number] = 1 / value if "/" in (match[2] or "") else value
    return found
