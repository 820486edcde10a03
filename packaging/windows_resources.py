"""Make the icon and version information of the Windows programs."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

from iscedit.system import folders
from iscedit.system.version import VERSION

_ENGLISH = 0x0409  # the language ID of US English
_UNICODE = 1200  # the code page of UTF-16

_ICON_SIZES = (16, 24, 32, 48, 64, 256)  # in pixels
# The header of an ICO file: a reserved zero, the type of the file, the number of images.
_ICO_HEADER = struct.Struct("<3H")
# The entry of an image: width, height, colours in the palette, a reserved zero, colour planes,
# bits per pixel, size in bytes, offset in the file.
_ICO_ENTRY = struct.Struct("<4B2H2I")
_RESERVED = 0
_TYPE_ICON = 1
_NO_PALETTE = 0
_COLOUR_PLANES = 1
_BITS_PER_PIXEL = 32


def for_program(name: str, work: Path) -> dict[str, object]:
    """Return the arguments for PyInstaller's EXE."""
    version = _version_info(name)
    return {"icon": str(write_icon(work)), "version": version}


def _version_info(name: str) -> object:
    """Return what Windows shows under Details in the program's properties."""
    from PyInstaller.utils.win32 import versioninfo as info  # importable on Windows only

    facts = {
        "ProductName": "ISC Editor",
        "FileDescription": "ISC Editor",
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "InternalName": name,
        "OriginalFilename": f"{name}.exe",
    }
    strings = [info.StringStruct(key, value) for key, value in facts.items()]
    table = info.StringTable(f"{_ENGLISH:04X}{_UNICODE:04X}", strings)

    numbers = (*map(int, VERSION.split(".")), 0)  # Windows wants four
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([table]),
            info.VarFileInfo([info.VarStruct("Translation", [_ENGLISH, _UNICODE])]),
        ],
    )


def write_icon(folder: Path) -> Path:
    """Write the ICO file, which is a directory followed by one PNG for each size."""
    images = [_png(size) for size in _ICON_SIZES]

    directory = _ICO_HEADER.pack(_RESERVED, _TYPE_ICON, len(images))
    offset = _ICO_HEADER.size + _ICO_ENTRY.size * len(images)
    for size, image in zip(_ICON_SIZES, images, strict=True):
        side = size % 256  # it has one byte, in which 0 means 256
        directory += _ICO_ENTRY.pack(
            side, side, _NO_PALETTE, _RESERVED, _COLOUR_PLANES, _BITS_PER_PIXEL, len(image), offset
        )
        offset += len(image)

    path = folder / "iscedit.ico"
    path.write_bytes(directory + b"".join(images))
    return path


def _png(size: int) -> bytes:
    """Return the program's icon as a square PNG image."""
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(folders.resources() / "icons" / "iscedit.svg")).render(painter)

    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())
