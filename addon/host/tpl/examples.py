"""The example scripts, which are also the Text Editor's templates."""

from functools import cache

import bpy

from ...engine.errors import CuesmithError
from ...engine.files import ASSETS
from ...engine.suggest import did_you_mean
from ...engine.text import read_text

STARTER = "first-cue"
_FOLDER = ASSETS / "tpl"


@cache
def example_summaries() -> dict[str, str]:
    """The first line of each example, by its name."""
    return {
        path.stem: read_text(path).partition("\n")[0].strip("# .") for path in sorted(_FOLDER.glob("*.tpl"))
    }


def new_script(name: str, text: str) -> bpy.types.Text:
    script = bpy.data.texts.new(name)
    script.from_string(text)
    script.cursor_set(0)
    return script


def new_script_from_example(example: str, *, name: str = "") -> bpy.types.Text:
    """A new text block that holds one of `tpl_examples()`."""
    if example not in example_summaries():
        raise CuesmithError(
            f"There is no example called '{example}'.{did_you_mean(example, example_summaries())}"
        )
    return new_script(name or f"{example}.tpl", read_text(_FOLDER / f"{example}.tpl"))
