"""Coverage-guided fuzzing with Atheris: `isc|rinex|sinex|table [SECONDS]`. Findings go to .build/fuzz."""

import sys

import atheris

with atheris.instrument_imports(include=["iscedit"]):
    from tests import builders
    from tests.fuzz import targets
    from tests.isc import quirks

RECORDS = [builders.nav_record("G04", message) for message in ("LNAV", "CNAV", "CNV2")]
SEEDS = {
    "isc": [
        builders.marked(
            builders.isc_text(), "date 2023-071", "keep SVN 50 L2C 1e-9 why", "keep SVN 62"
        ).encode()
    ]
    + [quirks.written_in({each}, quirks.ENCODINGS.get(each, "utf-8")) for each in quirks.Quirk],
    "rinex": [
        builders.nav_text(*RECORDS * 3).encode(),
        *(
            builders.nav_text(builders.nav_record("G04", "LNAV", version=v), version=f"{v}.01").encode()
            for v in (2, 3)
        ),
    ],
    "table": [
        b"in ns\nSVN,L1M,L2M\n74,1,2",
        b"(ps) SVN 74 G062\nL1M 1 2",
        b"1\t2\n3\tn/a",
        b'SVN,ISC (1e-10 s),,Sigma\n,L1M,L2M,L1M\n62,="1",2 +/- 1,"3"',
        b"SVN;Signal;ISC (ns)\n62;L1M;6,1 x 10^-1\n;L2M;(1)",
    ],
    "sinex": [builders.sinex_bytes()],
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in SEEDS:
        sys.exit(__doc__)
    name, seconds = sys.argv[1], sys.argv[2] if len(sys.argv) > 2 else "180"
    corpus = builders.ROOT / ".build" / "fuzz" / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[name]):
        (corpus / f"seed-{number}").write_bytes(seed)
    options = [f"-max_total_time={seconds}", "-timeout=5", f"-artifact_prefix={corpus}-", str(corpus)]
    atheris.Setup([sys.argv[0], *options], getattr(targets, f"check_{name}"))
    atheris.Fuzz()
