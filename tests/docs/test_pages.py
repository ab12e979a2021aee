"""The examples in README.md and docs/ work.

The examples of a page run in order, in one empty folder that holds `mesh.graph`:

- `python` blocks share their variables. A block with `>>>` prompts is also checked as a doctest.
- In `sh` and `bash` blocks, and after the `$` of a `console` block, the commands that start with
  one of `PROGRAMS` are run and must succeed. The others install or build, and are left out.
- `<!-- not run: reason -->` on the line before a block leaves the block out.
"""

import doctest
import os
import re
import shlex
import shutil
import sys

import pytest
from helpers import graphs, processes
from helpers.paths import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(
    r"(?P<left_out><!-- not run.*-->\s*)?"
    r"^(?P<indent> *)```(?P<language>\w*).*\n(?P<code>(?:.*\n)*?) *```$",
    re.MULTILINE,
)
PROGRAMS = re.compile(r"(\w+=\S* +)*(partita|python3? -m partita|printf|cat|head)\s")


def examples(text):
    """The line, language and code of each block that is to be run."""
    for block in BLOCK.finditer(text):
        if not block["left_out"]:
            code = re.sub(f"(?m)^{block['indent']}", "", block["code"])
            yield text.count("\n", 0, block.start("code")), block["language"], code


def shell_commands(language, code):
    lines = code.replace("\\\n", " ").splitlines()
    if language == "console":
        lines = [line[2:] for line in lines if line.startswith("$ ")]
    elif language not in ("sh", "bash", "shell"):
        return []
    return [line for line in lines if PROGRAMS.match(line)]


def run_in_shell(command):
    if shutil.which("bash") is None:
        pytest.skip("the example needs bash")
    python = shlex.quote(sys.executable)
    script = f"""
        python() {{ {python} "$@"; }}
        python3() {{ python "$@"; }}
        partita() {{ python -m partita "$@"; }}
        {command}
    """
    done = processes.run(["bash", "-e", "-o", "pipefail", "-c", script])
    assert done.returncode == 0, f"{command}\n{done.stderr}"


def run_page(page):
    variables = {"__name__": "__main__"}
    for line, language, code in examples(page.read_text(encoding="utf-8")):
        if language in ("python", "pycon") and code.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(code, {}, page.name, str(page), line)
            test.globs = variables
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, clear_globs=False).failed
        elif language == "python":
            # The blank lines make a traceback point at the line of the page.
            exec(compile("\n" * line + code, str(page), "exec"), variables)
        for command in shell_commands(language, code):
            run_in_shell(command)


def named(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture
def example_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graphs.write_metis(tmp_path / "mesh.graph", graphs.grid(100, 100))
    return tmp_path


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_examples_run(page, example_folder):
    run_page(page)


@pytest.mark.parametrize(
    "block",
    [
        "```python\nassert False\n```",
        "- A list item:\n\n  ```python\n  assert False\n  ```",
        "```pycon\n>>> 1 + 1\n3\n```",
        "```sh\nmake demo\npartita partition \\\n  absent.graph 2\n```",
        "```console\n$ partita --absent | cat\noutput\n```",
    ],
)
def test_a_broken_example_is_noticed(block, example_folder):
    page = example_folder / "page.md"
    page.write_text(re.sub(r"( *)```", r"\1<!-- not run: broken -->\n\1```", block, count=1))
    run_page(page)
    page.write_text(f"```text\nprose\n```\n\n{block}\n")
    with pytest.raises(AssertionError):
        run_page(page)


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_links_lead_to_files(page):
    prose = re.sub(r"`[^`]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not os.path.exists(page.parent / target)] == []


def test_the_demo_prints_a_summary_and_draws(tmp_path):
    done = processes.run([sys.executable, ROOT / "examples" / "demo.py"], cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(r"(?i)cut\D+[1-9]", done.stdout)
    assert (tmp_path / "demo.png").read_bytes().startswith(b"\x89PNG")
