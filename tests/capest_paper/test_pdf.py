"""The PDF, on a paper of one short chapter. These need the ``pdf`` extra."""

import re

import pytest

from capest._cli import main
from capest_paper import layout, manuscript, notebooks, runner

pytest.importorskip("typst")
pytest.importorskip("pypandoc")

FRONT = f"""# Title

**Abstract.** Short.

{manuscript.END_OF_ABSTRACT}

A guide to the book.

```{{toctree}}
:caption: Part I

01_*
```
"""
CHAPTER = r"""# %% [markdown]
# # 1. A chapter
#
# Figure 1.1 and Table 1.1 follow from (1.1), as [the end](01_short.ipynb#The-end) says.
#
# $$
# \hat N = \frac{a}{b} \tag{1.1}
# $$
#
# ## The end

# %%
import matplotlib.pyplot as plt
from paper import chapter, show, table

chapter(1)
show(plt.subplots()[0], "empty", "Nothing.")
table(["a", "b"], [["#1 @x", "*2*"]], "pair", "Two numbers.")
"""


@pytest.fixture(scope="module")
def short_paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    layout.lay_out(folder)
    for path in notebooks.find(folder):
        path.unlink()
    (folder / "docs" / "book" / "index.md").write_text(FRONT)
    (folder / "notebooks" / "01_short.py").write_text(CHAPTER)
    runner.run([folder / "notebooks" / "01_short.py"])
    (folder / "docs" / "bibliography.md").write_text("# Bibliography\n")
    return folder


def test_a_stale_figure_is_drawn_again_and_the_bytes_are_the_same(short_paper, capsys):
    pdf, arguments = short_paper / "_build" / "paper.pdf", ["paper", str(short_paper), "--pdf"]
    assert main(arguments) == 0
    assert "Drawing" not in capsys.readouterr().out
    first, written = pdf.read_bytes(), notebooks.find(short_paper)[0].stat().st_mtime_ns
    (short_paper / runner.VECTORS / "empty.pdf").write_text("stale")
    assert main(arguments) == 0
    assert "Drawing" in capsys.readouterr().out
    assert pdf.read_bytes() == first
    assert notebooks.find(short_paper)[0].stat().st_mtime_ns == written
    body = (short_paper / "_build" / "pdf" / "body.typ").read_text(encoding="utf-8")
    links = re.findall(r'#link\(label\("(.*?)"', body)
    assert links == ["Figure-1.1", "Table-1.1", "equation-1.1", "01_short--theend"]


def test_the_abstract_ends_at_its_mark(short_paper):
    text = manuscript.markdown(short_paper)
    assert "**Abstract.** Short." in text
    assert "A guide to the book." not in text


@pytest.mark.parametrize("fault", ["[gone](../notebooks/01_short.ipynb#gone)", r"$\gone{x}$"])
def test_a_broken_link_or_formula_fails(short_paper, capsys, fault):
    page = short_paper / "docs" / "bibliography.md"
    page.write_text(f"# Bibliography\n\n{fault}\n")
    status = main(["paper", str(short_paper), "--pdf"])
    page.write_text("# Bibliography\n")
    assert status == 1
    assert "gone" in capsys.readouterr().err
