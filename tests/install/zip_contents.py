"""Holds a built zip against what its wheels themselves declare: zip_contents.py ZIP PYTHON_VERSION."""

import base64
import csv
import hashlib
import io
import sys
import tomllib
import zipfile
from email import message_from_bytes

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

SYSTEMS = {
    "linux": {"sys_platform": "linux", "platform_system": "Linux", "os_name": "posix"},
    "windows": {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt"},
    "macos": {"sys_platform": "darwin", "platform_system": "Darwin", "os_name": "posix"},
}
TAG_ENDINGS = {
    "linux-x64": ("x86_64",),
    "windows-x64": ("win_amd64",),
    "macos-arm64": ("arm64", "universal2"),
    "macos-x64": ("x86_64", "universal2"),
}


def read_about(wheel, name):
    return wheel.read(next(path for path in wheel.namelist() if path.endswith(f".dist-info/{name}")))


def assert_unmodified(wheel):
    for path, digest, _ in filter(None, csv.reader(read_about(wheel, "RECORD").decode().splitlines())):
        # OpenCV publishes a wheel whose tags were changed after its checksums were taken.
        if digest and not path.endswith(".dist-info/WHEEL"):
            found = base64.urlsafe_b64encode(hashlib.sha256(wheel.read(path)).digest()).rstrip(b"=")
            assert digest == f"sha256={found.decode()}", path


def check(archive, python_version):
    manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
    (platform,) = manifest["platforms"]
    names = [name for name in archive.namelist() if name.endswith(".whl")]
    assert [f"./{name}" for name in names] == manifest["wheels"]
    parsed = [parse_wheel_filename(name.removeprefix("wheels/")) for name in names]
    versions = {name: version for name, version, _, _ in parsed}
    assert "numpy" not in versions and "bpy" not in versions
    for name, _, _, tags in parsed:
        assert all(tag.platform.endswith(("any", *TAG_ENDINGS[platform])) for tag in tags), name

    versions["numpy"] = {"3.11": "1.24.3", "3.13": "2.2.4"}[python_version]
    machine = SYSTEMS[platform.partition("-")[0]] | {
        "python_version": python_version,
        "python_full_version": f"{python_version}.7",
        "platform_machine": "arm64" if platform.endswith("arm64") else "x86_64",
        "extra": "",
    }
    for name in names:
        wheel = zipfile.ZipFile(io.BytesIO(archive.read(name)))
        assert_unmodified(wheel)
        for line in message_from_bytes(read_about(wheel, "METADATA")).get_all("Requires-Dist", ()):
            need = Requirement(line)
            if need.marker is None or need.marker.evaluate(machine):
                version = versions.get(canonicalize_name(need.name))
                assert version is not None and version in need.specifier, f"{name} needs {need}"

    assert archive.read("assets/soundfonts/FluidR3Mono_GM.sf3")[8:12] == b"sfbk"
    assert b"Permission is hereby granted" in archive.read("assets/soundfonts/FluidR3Mono_GM-LICENSE.txt")


check(zipfile.ZipFile(sys.argv[1]), sys.argv[2])
