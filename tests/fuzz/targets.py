"""What must hold for any input. The fuzzer and the property tests both call these."""

from random import Random

from iscedit.changes.paste.pasting import pasted, pasted_table
from iscedit.changes.proposal import applied
from iscedit.changes.table_import import read_table
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.gnss.rinex.reader import RinexReader
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.sinex import parse_metadata
from iscedit.gnss.units import Scale, Unit
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.tidy import tidied
from iscedit.isc.export.text import to_csv
from iscedit.system.errors import IscError
from iscedit.tables.roles import Choices, Column, OfSatellite
from tests.builders import isc_text

GPS = Constellation(System.GPS, SATELLITES.built_in(), KnownBroadcasts(BROADCASTS.built_in()))
MAX_PROBLEMS_TO_FIX = 8  # so that no input takes long
SMALL_CHUNK_SIZE = 97  # bytes; a prime, so that the cuts fall anywhere in a line


def check_isc(data):
    """Any bytes survive a round trip, tidying keeps their values, and no problem or fix crashes."""
    document = Document.from_bytes(data)
    assert document.to_bytes() == data

    tidy = tidied(document)
    assert to_csv(tidy) == to_csv(document)
    if "\0" not in tidy.text():  # NULs can look like UTF-16 once the BOM is gone
        assert to_csv(Document.from_bytes(tidy.to_bytes())) == to_csv(document)

    for problem in Validator(GPS).problems(document)[:MAX_PROBLEMS_TO_FIX]:
        problem.located("file").encode()
        for fix in problem.fixes:
            try:
                fix.edit(document).to_bytes()
            except IscError as refusal:
                assert str(refusal)  # noqa: PT017 (a fix may work or be refused)


def check_rinex(data):
    """The result must not depend on where the chunks are cut. Gives it, or None for a refusal."""
    try:
        broadcast = _read_in_chunks(data, chunk_size=len(data) + 1)
        from_small_chunks = _read_in_chunks(data, chunk_size=SMALL_CHUNK_SIZE)
    except IscError:  # a refusal is a right answer
        return None
    assert broadcast == from_small_chunks

    # A second update from the same source finds nothing to change.
    proposal = propose_update(Document.new(), GPS, from_small_chunks)
    updated = applied(Document.new(), proposal.satellites)
    assert not propose_update(updated, GPS, from_small_chunks).satellites
    return from_small_chunks


def _read_in_chunks(data, chunk_size):
    broadcast = Broadcast(System.GPS, GPS.table)
    reader = RinexReader(broadcast)
    for start in range(0, len(data), chunk_size):
        reader.feed(data[start : start + chunk_size])
    reader.finish(complete=True)
    return broadcast


def check_sinex(data):
    """Whatever metadata is accepted can be stored as ASCII."""
    try:
        table = parse_metadata(data)
    except IscError:  # a refusal is a right answer
        return
    assert SATELLITES.text(table).isascii()


def random_choices(grid, seed):
    """Give a few columns a role, and tick or untick a few rows, as a careless user might."""
    random = Random(seed)
    roles = [*Column, *Signal, OfSatellite(74)]
    column_count = random.choice([0, 0, 1, 3])
    tick_count = random.choice([0, 0, 2])
    columns = {random.randrange(grid.width): random.choice(roles) for _ in range(column_count)}
    ticks = {random.randrange(len(grid.rows)): random.random() < 0.7 for _ in range(tick_count)}
    return Choices(columns, ticks, unit=Scale(Unit.NANOSECONDS))


def check_table(data, with_random_choices=True):
    """Whatever is pasted or imported, no error enters the document. Gives that, or None for a refusal."""
    text = data.decode("utf-8", "replace")
    document = Document(isc_text())
    try:
        tables = pasted_table(text)
        if tables:
            (grid,) = tables.grids
            choices = random_choices(grid, seed=data) if with_random_choices else Choices()
            reading = read_table(document, grid, GPS, choices, selected_svn=74)
            result = applied(document, reading.proposal.satellites)
        else:
            first_l1ca = (0, 2)
            result = pasted(
                document, text, selection=[first_l1ca], shown_rows=[0, 1, 2], unit=Unit.NANOSECONDS
            ).document
    except IscError:  # a refusal is a right answer
        return None
    assert all(problem.severity == "warning" for problem in Validator(GPS).problems(result))
    return result
