"""Say where users get navigation files and metadata. The program only shows these addresses."""

import re
from datetime import date, timedelta

DAILY_FILE = "BRD400DLR_S_YYYYDDD0000_01D_MN.rnx.gz"
WHERE_TO_GET = f"Use any GPS navigation file, such as DLR's {DAILY_FILE} from an IGS data centre."
FIRST_DAY = date(2022, 1, 1)  # the first for which there is a daily file
METADATA_ADDRESS = "https://files.igs.org/pub/station/general/igs_satellite_metadata.snx"

_COPY_NUMBER = r"([ ]?\(\d+\))?"  # the " (1)" that a browser adds to a second copy
_NAVIGATION_NAME = rf"""(?ix)
    (
        .*_[MGJ]N{_COPY_NUMBER}\.rnx  # a long name: BRD400DLR_S_20230710000_01D_MN.rnx
      | .*\.(nav|\d\d[npqx])          # a short name: brdc0710.23n, or rover.nav
      | brd.*\.rnx                    # a merged file under any other name: brdm0710.rnx
    )
    {_COPY_NUMBER}
    (\.(gz|z|zip))*
"""
_START_IN_LONG_NAME = r"_(?P<year>20\d\d)(?P<day_of_year>[0-3]\d\d)\d{4}_"  # "_20230710000_"


def daily_file(day: date) -> str:
    return DAILY_FILE.replace("YYYYDDD", f"{day:%Y%j}")


def daily_addresses(day: date) -> dict[str, str]:
    """Return the addresses of the day's file, by the description of each data centre."""
    name = daily_file(day)
    return {
        "From BKG, without a login": f"https://igs.bkg.bund.de/root_ftp/IGS/BRDC/{day:%Y/%j}/{name}",
        "From CDDIS, with an Earthdata login": f"https://cddis.nasa.gov/archive/gnss/data/daily/{day:%Y}/brdc/{name}",
    }


def day_in_name(name: str) -> date | None:
    """Return the day in a long RINEX name, such as 2023-03-12 in BRD400DLR_S_20230710000_01D_MN.rnx."""
    match = re.search(_START_IN_LONG_NAME, name)
    if not match:
        return None
    new_year = date(int(match["year"]), 1, 1)
    return new_year + timedelta(days=int(match["day_of_year"]) - 1)


def is_navigation_name(name: str) -> bool:
    """Tell whether a finished download has this name. An unfinished one has a further suffix."""
    return re.fullmatch(_NAVIGATION_NAME, name) is not None
