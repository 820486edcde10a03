"""What must hold for any input. The fuzzer and the property tests both call these."""

from iscedit.changes.paste.pasting import pasted, pasted_table
from iscedit.changes.proposal import applied
from iscedit.changes.table_import import propose_table
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.gnss.rinex.reader import RinexReader
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import System
from iscedit.gnss.sinex import parse_metadata
from iscedit.gnss.units import Unit
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.tidy import tidied
from iscedit.isc.export.text import to_csv
from iscedit.system.errors import IscError
from tests.builders import isc_text

GPS = Constellation(System.GPS, SATELLITES.built_in(), KnownBroadcasts(BROADCASTS.built_in()))


def check_isc(data):
    document = Document.from_bytes(data)
    assert document.to_bytes() == data
    tidy = tidied(document)
    assert to_csv(tidy) == to_csv(document)
    if "\0" not in tidy.text():  # NULs can look like UTF-16 once the BOM is gone
        assert to_csv(Document.from_bytes(tidy.to_bytes())) == to_csv(document)
    for problem in Validator(GPS).problems(document)[:8]:
        problem.located("file").encode()
        for fix in problem.fixes:
            try:
                fix.edit(document).to_bytes()
            except IscError as refusal:
                assert str(refusal)  # noqa: PT017 (a fix may work or be refused)


def check_rinex(data):
    """The result must not depend on where the chunks are cut. Gives it, or None for a refusal."""
    results = []
    for size in (len(data) + 1, 97):
        broadcast = Broadcast(System.GPS, GPS.table)
        reader = RinexReader(broadcast)
        try:
            for start in range(0, len(data), size):
                reader.feed(data[start : start + size])
            reader.finish(complete=True)
        except IscError:  # a refusal is a right answer
            return None
        results.append(broadcast)
    assert results[0] == results[1]
    updated = applied(Document.new(), propose_update(Document.new(), GPS, broadcast).satellites)
    assert not propose_update(updated, GPS, broadcast).satellites
    return broadcast


def check_sinex(data):
    try:
        table = parse_metadata(data)
    except IscError:  # a refusal is a right answer
        return
    assert SATELLITES.text(table).isascii()


def check_table(data):
    """Whatever is pasted or imported, no error enters the document. Gives that, or None for a refusal."""
    text, document = data.decode("utf-8", "replace"), Document(isc_text())
    try:
        if table := pasted_table(text, System.GPS):
            result = applied(document, propose_table(document, table, GPS, Unit.NANOSECONDS, 74).satellites)
        else:
            result = pasted(document, text, [(0, 2)], [0, 1, 2], Unit.NANOSECONDS).document
    except IscError:  # a refusal is a right answer
        return None
    assert all(problem.severity == "warning" for problem in Validator(GPS).problems(result))
    return result
