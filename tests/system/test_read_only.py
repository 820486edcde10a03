import os

import pytest

from iscedit.system.files import is_read_only
from tests.system.saving import SAVE, needs_root, run


def test_only_an_existing_file_can_be_read_only(file):
    assert [is_read_only(path) for path in (file, file.parent, file.with_name("absent"))] == [False] * 3
    file.chmod(0o444)
    assert is_read_only(file)


def test_a_file_that_is_open_elsewhere_is_not_read_only(file):
    with file.open("rb"):
        assert not is_read_only(file)


@needs_root
@pytest.mark.parametrize(
    ("file_mode", "folder_mode", "refused"),
    [(0o666, 0o777, False), (0o644, 0o777, True), (0o666, 0o755, False)],
)
@pytest.mark.usefixtures("open_home")
def test_read_only_foretells_the_save_also_through_a_link(file, file_mode, folder_mode, refused):
    (links := file.with_name("links")).mkdir()
    (link := links / "link").symlink_to(file)
    for path, mode in ((links, 0o777), (file, file_mode), (file.parent, folder_mode)):
        os.chmod(path, mode)
    assert run("print(files.is_read_only(path))", link, user=7001) == str(refused)
    assert ("read-only" in run(SAVE, link, user=7001)) == refused
