"""Make the icon and version information of the Windows programs."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

from iscedit.system import folders
from iscedit.system.version import VERSION

_SIZES = (16, 24, 32, 48, 64, 256)
_ENGLISH, _UNICODE = 0x0409, 1200


def for_program(name: str, work: Path) -> dict[str, object]:
    """Return the arguments for PyInstaller's EXE."""
    from PyInstaller.utils.win32 import versioninfo as info  # importable on Windows only

    numbers = (*map(int, VERSION.split(".")), 0)
    facts = {
        "ProductName": "ISC Editor",
        "FileDescription": "ISC Editor",
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "InternalName": name,
        "OriginalFilename": f"{name}.exe",
    }
    table = info.StringTable(
        f"{_ENGLISH:04X}{_UNICODE:04X}", [info.StringStruct(*fact) for fact in facts.items()]
    )
    version = info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([table]),
            info.VarFileInfo([info.VarStruct("Translation", [_ENGLISH, _UNICODE])]),
        ],
    )
    return {"icon": str(write_icon(work)), "version": version}


def write_icon(folder: Path) -> Path:
    """Write the ICO file, which is a directory followed by one PNG for each size."""
    images = [_png(size) for size in _SIZES]
    directory = struct.pack("<3H", 0, 1, len(images))
    offset = len(directory) + 16 * len(images)
    for size, image in zip(_SIZES, images, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    path = folder / "iscedit.ico"
    path.write_bytes(directory + b"".join(images))
    return path


def _png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(folders.resources() / "icons" / "iscedit.svg")).render(painter)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())
