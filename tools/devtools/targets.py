"""The zips that are built: one for each platform and each Python that Blender comes with."""

from __future__ import annotations

from typing import NamedTuple

OLDEST_NUMPY = {"3.11": "1.24.3", "3.13": "2.2.4"}
"""By Python: the numpy of Blender 4.2, and that of Debian 13's Blender. Every wheel must accept it."""

# pip does not count down from one glibc to the older ones. Blender itself needs 2.28.
_GLIBC_TAGS = (*(f"manylinux_2_{minor}_x86_64" for minor in range(28, 16, -1)), "manylinux2014_x86_64")
_WHEEL_TAGS = {
    "linux-x64": _GLIBC_TAGS,
    "windows-x64": ("win_amd64",),
    # OpenCV 4.11 has no wheel for an older macOS.
    "macos-arm64": ("macosx_13_0_arm64",),
    "macos-x64": ("macosx_13_0_x86_64",),
}
PLATFORMS = list(_WHEEL_TAGS)


class Target(NamedTuple):
    platform: str
    """As Blender's manifest spells it."""
    python: str
    first_blender: str
    first_blender_refused: str

    @property
    def name(self) -> str:
        return f"py{self.python.replace('.', '')}-{self.platform}"

    @property
    def wheel_tags(self) -> tuple[str, ...]:
        return _WHEEL_TAGS[self.platform]

    @property
    def own_requirements(self) -> list[str]:
        """What only this platform needs. pip misses these, as it reads conditions for its own machine."""
        return ["colorama"] if self.platform.startswith("windows") else []


TARGETS = [
    Target("linux-x64", "3.11", "4.2.0", "5.1.0"),
    Target("windows-x64", "3.11", "4.2.0", "5.1.0"),
    Target("macos-arm64", "3.11", "4.2.0", "5.1.0"),
    Target("macos-x64", "3.11", "4.2.0", "5.1.0"),
    # Linux distributions build older Blenders on Python 3.13 too. One on 3.11 refuses to enable this zip.
    Target("linux-x64", "3.13", "4.3.2", "5.4.0"),
    Target("windows-x64", "3.13", "5.1.0", "5.4.0"),
    Target("macos-arm64", "3.13", "5.1.0", "5.4.0"),
]
