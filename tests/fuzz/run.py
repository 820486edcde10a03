"""Coverage-guided fuzzing with Atheris: `isc|rinex|sinex|table [SECONDS]`. Findings go to .build/fuzz."""

import sys

import atheris

with atheris.instrument_imports(include=["iscedit"]):
    from tests import builders
    from tests.fuzz import targets
    from tests.isc import forms

RECORDS = [builders.nav_record("G04", message) for message in ("LNAV", "CNAV", "CNV2")]
SEEDS = {
    "isc": [forms.written_in({form}, forms.ENCODINGS.get(form, "utf-8")) for form in forms.Quirk],
    "rinex": [
        builders.nav_text(*RECORDS * 3).encode(),
        *(
            builders.nav_text(builders.nav_record("G04", "LNAV", version=v), version=f"{v}.01").encode()
            for v in (2, 3)
        ),
    ],
    "table": [b"in ns\nSVN,L1M,L2M\n74,1,2", b"(ps) SVN 74 G062\nL1M 1 2", b"1\t2\n3\tn/a"],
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
