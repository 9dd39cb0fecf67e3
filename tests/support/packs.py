"""The built-in packs, and fitting one to a cut without Blender."""

from functools import cache
from pathlib import Path

from cuesmith.addon.engine.expression.plan import compile_expression
from cuesmith.addon.engine.files import ASSETS
from cuesmith.addon.engine.fitting.fit import fit_cue
from cuesmith.addon.engine.fitting.request import FitRequest, Hit
from cuesmith.addon.engine.packs.layout import Layout
from cuesmith.addon.engine.packs.material import pack_material
from cuesmith.addon.engine.packs.reader import parse_pack
from cuesmith.addon.engine.text import read_text
from cuesmith.addon.engine.timing.tempo import TempoCurve

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format-1.cuepack"
PACK_NAMES = sorted(path.stem for path in (ASSETS / "packs").iterdir())
_HIT_KINDS = {"section": "boundary", "sting": "motif", "beat": "beat", "none": "none"}


@cache
def built_in_pack(name):
    return parse_pack(read_text(ASSETS / "packs" / f"{name}.cuepack"))


class Scorer:
    def __init__(self, pack):
        self.bpm = pack.header.tempo
        self.outline, self.motifs = pack_material(pack, "p_")
        self.layout = Layout(self.outline, self.motifs, self.bpm)

    def fit(self, seconds, spots=()):
        """The plan, the hits and the fit."""
        hits = [
            Hit(f"h{index}", spot.seconds, _HIT_KINDS[answer.kind], answer.kind != "beat", 0.1)
            for index, (spot, answer) in enumerate(
                zip(spots, self.layout.answers(seconds, spots), strict=True)
            )
        ]
        starts = [(hit.name, hit.seconds) for hit in hits if hit.kind == "boundary"]
        plan = compile_expression(self.layout.expression(seconds, starts), self.motifs)
        return plan, hits, fit_cue(plan, FitRequest(seconds, TempoCurve.constant(self.bpm), hits))
