"""Whether a file is called read-only before anyone tries to save it."""

import pytest

from iscedit.system.files import is_read_only
from tests.system.saving import SAVE, needs_root, run

ANOTHER_USER = 7001


def test_only_an_existing_file_can_be_read_only(file):
    assert not is_read_only(file)
    assert not is_read_only(file.parent)
    assert not is_read_only(file.with_name("absent"))

    file.chmod(0o444)
    assert is_read_only(file)


def test_a_file_that_is_open_elsewhere_is_not_read_only(file):
    with file.open("rb"):
        assert not is_read_only(file)


@needs_root
@pytest.mark.parametrize(
    ("file_mode", "folder_mode", "refused"),
    [
        pytest.param(0o666, 0o777, False, id="all writable"),
        pytest.param(0o644, 0o777, True, id="read-only file"),
        pytest.param(0o666, 0o755, False, id="read-only folder"),
    ],
)
@pytest.mark.usefixtures("open_home")
def test_read_only_foretells_the_save_also_through_a_link(file, file_mode, folder_mode, refused):
    link_folder = file.with_name("links")
    link_folder.mkdir()
    link = link_folder / "link"
    link.symlink_to(file)
    link_folder.chmod(0o777)
    file.chmod(file_mode)
    file.parent.chmod(folder_mode)

    assert run("print(files.is_read_only(path))", link, user=ANOTHER_USER) == str(refused)
    assert ("read-only" in run(SAVE, link, user=ANOTHER_USER)) == refused
