"""The ways in which building the paper can fail, though the command was given rightly."""


class BuildError(RuntimeError):
    """The command prints the message, and exits with the status 1."""


class NotebookError(BuildError):
    """A notebook failed. The message names it and the cell."""


class BookError(BuildError):
    """Sphinx gave a warning or an error."""


class PdfError(BuildError):
    """A link leads nowhere, or something could not be typeset."""
