"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil

import pytest

from cuesmith.addon import api, cli
from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.rules.language.parser import parse_rules
from cuesmith.addon.engine.score.notation import parse_motif
from cuesmith.addon.engine.syntax.source import Source
from cuesmith.addon.engine.tpl.parser import parse_script
from support.examples import write_example_media
from support.media import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(scope="module")
def media(tmp_path_factory):
    folder = tmp_path_factory.mktemp("media")
    write_example_media(folder)
    return folder


def compile_with_any_motifs(text):
    names = set(re.findall(r"[^\W\d]\w*", text))
    return compile_expression(text, {name: parse_motif("C4:w", name=name) for name in names})


@each_page
def test_examples_run(page, blender, scene, media, tmp_path, monkeypatch):
    shutil.copytree(media, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    names = {"bpy": blender, "api": api, "scene": scene}
    for language, text in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        if language == "python":
            exec(compile(text, str(page), "exec"), names)  # noqa: S102
        elif language == "sh":
            for line in text.replace("\\\n", "").splitlines():
                if line.startswith("cuesmith "):
                    assert cli.main(shlex.split(line, comments=True)[1:]) == 0, line
        elif language == "motif":
            assert parse_motif(text, name="example").length_beats
        elif language == "expression":
            assert all(compile_with_any_motifs(line).sections for line in text.splitlines() if line)
        elif language == "tpl":
            parse_script(text)
        elif language == "rules":
            assert parse_rules(Source(text, page.name))


@each_page
def test_links_lead_somewhere(page):
    text = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
    targets = (target for target in re.findall(r"\]\(([^)#]+)", text) if "://" not in target)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_manual_names_every_function_of_the_api():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [name for name in api.__all__ if not re.search(rf"\b{name}\b", manual)] == []
