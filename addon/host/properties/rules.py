"""The scene's settings for composing by rules, and the results of its last search."""

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from ...engine.rules.ticks import MAX_BARS, TICKS
from ...engine.score.model import DEFAULT_INSTRUMENT
from ...engine.score.pitch import PITCH_CLASS_NAMES
from .motif import instrument_names

TABS = (
    ("JOBS", "Jobs", "Vary or harmonise a motif, or write a bridge, with one click", 0),
    ("LIBRARY", "Library", "Compose a new motif from rules that you tick", 1),
    ("TEXT", "Text", "Compose from rules that you write", 2),
)
_METRES = (
    ("4/4", "4/4", "Four quarters in a bar", 0),
    ("3/4", "3/4", "Three quarters in a bar", 1),
    ("2/4", "2/4", "Two quarters in a bar", 2),
    ("6/8", "6/8", "Two groups of three eighths in a bar", 3),
)
_RHYTHMS = (
    ("MIXED", "Mixed", "The search chooses the rhythm too", 0),
    ("LONG", "Long Notes", "One or two notes in a bar", 1),
    ("BEATS", "Quarters", "Quarters; in 6/8, a quarter and an eighth by turns", 2),
    ("EIGHTHS", "Eighths", "Running eighths", 3),
)
SIDES = (
    ("AUTO", "Automatic", "Below the tune, unless the tune is low", 0),
    ("BELOW", "Below", "Below the tune", 1),
    ("ABOVE", "Above", "Above the tune", 2),
)
_ORDERS = (
    ("SCORE_TIME", "Score Time", "Decide notes from the start of the music onwards. It suits most rules", 0),
    ("FIRST_FAIL", "First Fail", "Decide first what has the fewest choices left. It suits tight puzzles", 1),
)


def _key_names(self: bpy.types.PropertyGroup, context: bpy.types.Context, typed: str) -> list[str]:
    from ...engine.score.chords import MODES

    return [f"{tonic} {mode}" for mode in MODES for tonic in PITCH_CLASS_NAMES]


class CuesmithRecipe(bpy.types.PropertyGroup):
    """The fields of an `engine.rules.recipe.Recipe`, and for each rule `use_NAME` and `wish_NAME`."""

    bars: IntProperty(name="Bars", description="How long the motif is", default=4, min=1, max=MAX_BARS)
    voices: IntProperty(name="Voices", description="How many lines sound at once", default=1, min=1, max=4)
    metre: EnumProperty(name="Metre", description="The beats in a bar", items=_METRES)
    rhythm: EnumProperty(name="Rhythm", description="The lengths of the notes", items=_RHYTHMS)
    instrument: StringProperty(
        name="Instrument",
        description="What plays the motif",
        default=DEFAULT_INSTRUMENT,
        search=instrument_names,
        search_options={"SUGGESTION"},
    )
    key: StringProperty(
        name="Key",
        description="A tonic and a mode, for the rules on key, chords and cadence",
        default="C major",
        search=_key_names,
        search_options={"SUGGESTION"},
    )
    low: StringProperty(name="Lowest", description="The top voice's lowest pitch, such as C4", default="C4")
    high: StringProperty(
        name="Highest", description="The top voice's highest pitch, such as G5", default="G5"
    )
    largest_leap: IntProperty(
        name="Largest Leap", description="The largest leap, in semitones", default=7, min=1, max=12
    )
    progression: StringProperty(
        name="Chords",
        description="One chord a bar, such as I vi IV V7 or C Am F G7. The list repeats",
        default="I IV V I",
    )
    canon_bars: IntProperty(
        name="Bars Later", description="How many bars later each voice enters", default=1, min=1, max=8
    )
    canon_semitones: IntProperty(
        name="Semitones",
        description="How far each voice lies from the one before. -12 is an octave below",
        default=-12,
        min=-24,
        max=24,
    )


for _name, _tick in TICKS.items():
    CuesmithRecipe.__annotations__[f"use_{_name}"] = BoolProperty(
        name=_tick.label, description=_tick.description, default=_tick.is_ticked_at_first
    )
    CuesmithRecipe.__annotations__[f"wish_{_name}"] = BoolProperty(
        name="Wish", description="Let this rule be broken where it must, as seldom as can be"
    )


class CuesmithRuleResult(bpy.types.PropertyGroup):
    name: StringProperty(name="Notes", description="The voice in which the results differ")
    text: StringProperty(description="The whole result, in the motif notation")
    cost: FloatProperty(description="The weights of the broken wishes, added up")
    broken_wishes: StringProperty(description="Which wishes it breaks, and how often")


class CuesmithRules(bpy.types.PropertyGroup):
    tab: EnumProperty(name="Rules From", description="Where the rules come from", items=TABS)
    key: StringProperty(
        name="Key",
        description="The key of the motif, such as D minor. When empty, it is guessed from the notes",
        search=_key_names,
        search_options={"SUGGESTION"},
    )
    side: EnumProperty(name="Second Voice", description="Where a second voice goes", items=SIDES)
    bridge_to_end: BoolProperty(
        name="To the End", description="Lead the bridge to the end of the cue, and not to the active hit"
    )
    recipe: PointerProperty(type=CuesmithRecipe)
    text: PointerProperty(name="Rules", description="A text in the rule language", type=bpy.types.Text)

    result_count: IntProperty(
        name="Results", description="How many different results to look for", default=5, min=1, max=100
    )
    find_best: BoolProperty(
        name="Find the Best", description="Go on until no result can break fewer wishes, or the time is up"
    )
    order: EnumProperty(name="Order", description="Which unknown the search decides next", items=_ORDERS)
    seed: IntProperty(name="Seed", description="Another number gives other results", min=0)
    time_limit_seconds: FloatProperty(
        name="Time Limit",
        description="After this many seconds, the search ends with the best that it has",
        default=30.0,
        min=0.1,
        soft_max=300.0,
        precision=0,
        step=100,
    )

    results: CollectionProperty(type=CuesmithRuleResult)
    active_result_index: IntProperty(name="Result", description="The result to audition or keep")
    result_name: StringProperty(name="Name", description="What the motif will be called when it is kept")
    bridge_cue_uid: StringProperty(description="The cue that the results are bridges for")
    bridge_hit: StringProperty(description="The hit that they lead to; empty for the end of the cue")
    was_cut_short: BoolProperty(description="The time limit or the Stop button ended the search")
    problem: StringProperty(description="Why the last search failed")


CLASSES = (CuesmithRecipe, CuesmithRuleResult, CuesmithRules)
