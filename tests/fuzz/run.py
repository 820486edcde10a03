"""Coverage-guided fuzzing with Atheris: `isc|rinex|sinex|table [SECONDS]`. Findings go to .build/fuzz."""

import sys

import atheris

with atheris.instrument_imports(include=["iscedit"]):
    from tests import builders
    from tests.fuzz import targets
    from tests.isc import quirks

DEFAULT_SECONDS = "180"


def isc_seeds():
    """A file with every kind of mark, and a file for each quirk."""
    marks = ["date 2023-071", "keep SVN 50 L2C 1e-9 why", "keep SVN 62"]
    seeds = [builders.marked(builders.isc_text(), *marks).encode()]
    for quirk in quirks.Quirk:
        encoding = quirks.ENCODINGS.get(quirk, "utf-8")
        seeds.append(quirks.written_in({quirk}, encoding))
    return seeds


def rinex_seeds():
    """A RINEX 4 file with every message, and a file for each of the older versions."""
    records = [builders.nav_record("G04", message) for message in ("LNAV", "CNAV", "CNV2")]
    seeds = [builders.nav_text(*records * 3).encode()]
    for version in (2, 3):
        record = builders.nav_record("G04", "LNAV", version=version)
        seeds.append(builders.nav_text(record, version=f"{version}.01").encode())
    return seeds


SEEDS = {
    "isc": isc_seeds(),
    "rinex": rinex_seeds(),
    "table": [
        b"in ns\nSVN,L1M,L2M\n74,1,2",
        b"(ps) SVN 74 G062\nL1M 1 2",
        b"1\t2\n3\tn/a",
        b'SVN,ISC (1e-10 s),,Sigma\n,L1M,L2M,L1M\n62,="1",2 +/- 1,"3"',
        b"SVN;Signal;ISC (ns)\n62;L1M;6,1 x 10^-1\n;L2M;(1)",
    ],
    "sinex": [builders.sinex_bytes()],
}


def main():
    if len(sys.argv) < 2 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    reader = sys.argv[1]
    seconds = sys.argv[2] if len(sys.argv) > 2 else DEFAULT_SECONDS

    corpus = builders.ROOT / ".build" / "fuzz" / reader
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[reader]):
        (corpus / f"seed-{number}").write_bytes(seed)

    options = [f"-max_total_time={seconds}", "-timeout=5", f"-artifact_prefix={corpus}-", str(corpus)]
    check = getattr(targets, f"check_{reader}")
    atheris.Setup([sys.argv[0], *options], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
