"""Small pieces of Markdown and of English that the generated pages share."""


def table(headings: list[str], rows: list[list[str]]) -> str:
    """A table whose columns are all aligned to the left."""
    rule = [":--"] * len(headings)
    lines = ["| " + " | ".join(cells) + " |" for cells in [headings, rule, *rows]]
    return "\n".join(lines)


def listed(items: list[str]) -> str:
    """``a, b and c``."""
    if len(items) <= 1:
        return "".join(items)
    return ", ".join(items[:-1]) + " and " + items[-1]


def with_capital(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the capitals of names and symbols as they are."""
    return text[:1].upper() + text[1:]
