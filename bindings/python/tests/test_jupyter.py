from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import argand

NOTEBOOK = Path(__file__).parents[1] / "examples" / "tour.ipynb"


def execute(notebook, **options):
    NotebookClient(notebook, timeout=200, kernel_name="python3", **options).execute()
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))


def test_the_example_notebook_runs_and_shows_latex_and_a_plot():
    outputs = [it for cell in execute(nbformat.read(NOTEBOOK, 4)) for it in cell]
    shown = [it.get("data", {}) for it in outputs]
    assert r"$\displaystyle \frac{3 \pi}{4}$" in [it.get("text/latex") for it in shown]
    (report,) = [it for it in shown if "image/svg+xml" in it]
    assert "<svg" in report["image/svg+xml"]
    assert "largest error" in report["text/html"]
    assert not [it for it in outputs if it.get("name") == "stderr"]


def test_the_magic():
    cells = [
        "%load_ext argand",
        "%%argand\na := 2\na + 1; Math.atan2(0, a)\nsine(a)\na := 5",
        "reply = %argand a^2\nreply.value + 1",
        "import argand\nmine = argand.Session(digits=3)",
        "%%argand mine\nN(pi); a",
        "%%argand 1 + 1\n2",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    outputs = execute(notebook, allow_errors=True)
    texts = [[it.data["text/plain"] for it in cell if "data" in it] for cell in outputs]
    assert texts == [[], ["3", "0"], ["5"], [], ["3.14", "a"], []]
    (error,) = [it for it in outputs[1] if it.output_type == "error"]
    assert error.traceback[1:] == ["    sine(a)", "    ^^^^", "hint: did you mean `sin`?"]
    assert any("read as" in it.get("text", "") for it in outputs[1])
    assert "not an argand.Session" in outputs[5][0].text


@pytest.mark.parametrize(
    ("program", "latex"),
    [
        ("N(1/3000000000, 2)", r"3.3 \times 10^{-10}"),
        ("x != 0 and (y >= 1 or integer(y))", r"x \ne 0 \text{ and } \left(y \ge 1 \text{ or }"),
        ("prove(x > 0)", r"\text{false}\text{ at } x ="),
        ("solve(sin(theta) == 0, theta)", r"\theta = \pi n \text{ where } n \in \mathbb{Z}"),
        ("maximize(atan(x) where x <= 1, 2)", r"\frac{\pi}{4} \approx 0.79 \text{ at } x = 1"),
        ("explain(sqrt(x^2))", r"\begin{array}{l} \text{"),
        ("limit(x, x, inf)", r"\infty"),
        ("[1/2, x]", r"\left[\frac{1}{2}, x\right]"),
        ("1/0", r"\text{undefined}"),
    ],
)
def test_replies_show_as_latex(program, latex):
    assert latex in argand.Session().run(program)._repr_latex_()


def test_text_in_a_report_stays_text():
    report = argand.audit(abs, "x where x < 1 # <script>", inputs=[0.5])
    assert "<script>" not in report._repr_html_() + report._repr_svg_()
