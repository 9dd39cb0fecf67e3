"""Blender's images, saved or not, as files that the engine can read."""

import zlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

import bpy
from bpy.app.handlers import persistent

from ...engine.errors import CuesmithError, FileError
from ...engine.files import require_file
from ...engine.job import file_reference
from ...engine.sonograph.settings import LAYER_FIELDS
from ..sounds import absolute_path, scratch_folder

if TYPE_CHECKING:
    import numpy as np

DISPLAY_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".webp")
"""Files that the engine reads, and whose values Blender shows as they are."""
_READABLE_SUFFIXES = (*DISPLAY_SUFFIXES, ".tif", ".tiff", ".exr", ".hdr")
_BLANK_LEVELS = {"mask": 1.0, "pan": 0.5}
_PAINT_WIDTH, _LEAST_PAINT_HEIGHT = 1024, 512
_clean_digests: dict[tuple[Any, ...], str] = {}


def _pixels(image: bpy.types.Image) -> "np.ndarray":
    import numpy as np

    width, height = image.size
    if not width * height:
        raise FileError(f"Image '{image.name}' has no pixels. Its file may be missing or damaged.")
    pixels = np.empty((height, width, image.channels), np.float32)
    image.pixels.foreach_get(pixels.ravel())
    return pixels


def _pixel_digest(image: bpy.types.Image) -> str:
    return f"{image.size[0]}x{image.size[1]}-{zlib.crc32(_pixels(image).data):08x}"


def image_reference(image: bpy.types.Image) -> dict[str, str]:
    """The image as a job names it: by its file, or by its pixels where it is painted, packed or generated."""
    if image.source not in ("FILE", "GENERATED"):
        raise CuesmithError(f"'{image.name}' is not a single image. Put a video in the sequencer instead.")
    if image.source == "FILE" and not image.packed_file and not image.is_dirty:
        path = absolute_path(image.filepath, image.library)
        reference = file_reference(path)
        is_readable = path.suffix.lower() in _READABLE_SUFFIXES
        return reference if is_readable else {"digest": reference["digest"], "_image": image.name_full}
    if image.is_dirty or not image.packed_file:
        return {"digest": _pixel_digest(image), "_image": image.name_full}
    key = (image.session_uid, zlib.crc32(image.packed_file.data))
    if key not in _clean_digests:
        _clean_digests[key] = _pixel_digest(image)
    return {"digest": _clean_digests[key], "_image": image.name_full}


def _write_pixels(image: bpy.types.Image, path: Path) -> None:
    import numpy as np

    from ...engine.picture.images import write_image

    pixels = _pixels(image)[::-1]
    if image.is_float and image.colorspace_settings.name == "sRGB":
        # Blender made a 16-bit file's values linear when it loaded them.
        light = np.maximum(pixels[..., :3], 0)
        pixels[..., :3] = np.where(light < 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)
    order = [2, 1, 0, 3][: image.channels] if image.channels > 2 else [0]
    write_image(path, pixels[..., order], depth="float" if image.is_float else "8")


def make_images_readable(source: dict[str, Any]) -> None:
    """Give a "_path" to each image in a job's source that has no file which the engine reads."""
    for name in LAYER_FIELDS:
        reference = (source.get(name) or {}).get("file", {})
        if "_image" in reference:
            image = next(image for image in bpy.data.images if image.name_full == reference["_image"])
            path = scratch_folder() / f"image-{reference['digest']}.{'exr' if image.is_float else 'png'}"
            if not path.exists():
                _write_pixels(image, path)
            reference["_path"] = str(path)


def load_image(source: Any) -> bpy.types.Image:
    """An Image, given itself or the path of its file."""
    if isinstance(source, bpy.types.Image):
        return source
    if not isinstance(source, str | Path):
        raise CuesmithError(f"An image is a path, an Image or {{'formula': text}}, not {source!r}.")
    try:
        return bpy.data.images.load(str(require_file(absolute_path(source))), check_existing=True)
    except RuntimeError:
        raise FileError(f"Cannot read '{source}' as an image.") from None


def new_paint_image(name: str, layer_name: str, rows: int) -> bpy.types.Image:
    """An image with whole pixels for each row, that changes nothing until it is painted."""
    import numpy as np

    height = rows * -(-_LEAST_PAINT_HEIGHT // rows)
    image = bpy.data.images.new(name, _PAINT_WIDTH, height)
    pixels = np.ones((height, _PAINT_WIDTH, 4), np.float32)
    ramp = np.linspace(0, 1, _PAINT_WIDTH)[:, None]
    pixels[..., :3] = ramp if layer_name == "time_warp" else _BLANK_LEVELS.get(layer_name, 0.0)
    image.pixels.foreach_set(pixels.ravel())
    image.pack()
    return image


@persistent
def keep_painted_images(*arguments: Any) -> None:
    """Before a save. Blender would drop the strokes on an image that lives only in the .blend."""
    for scene in bpy.data.scenes:
        for cue in scene.cuesmith.cues:
            for image in (getattr(cue.sonograph, name).image for name in LAYER_FIELDS):
                if (
                    image
                    and image.is_dirty
                    and not image.library
                    and (image.packed_file or not image.filepath)
                ):
                    image.pack()
