"""Say where users get navigation files and metadata. The program only shows these addresses."""

import re
from datetime import date, timedelta

DAILY_FILE = "BRD400DLR_S_YYYYDDD0000_01D_MN.rnx.gz"
WHERE_TO_GET = f"Use any GPS navigation file, such as DLR's {DAILY_FILE} from an IGS data centre."
WHAT_DLR_ADDS = f"DLR's daily file {DAILY_FILE} has the ISCs themselves, and shows a new calibration."
FIRST_DAY = date(2022, 1, 1)
METADATA_ADDRESS = "https://files.igs.org/pub/station/general/igs_satellite_metadata.snx"

# Long and short RINEX names, packed or not, with the " (1)" that a browser adds to a second copy.
_NAVIGATION_NAME = (
    r"(?i)(.*_[MGJ]N( ?\(\d+\))?\.rnx|.*\.(nav|\d\d[npqx])|brd.*\.rnx)( ?\(\d+\))?(\.(gz|z|zip))*"
)


def daily_file(day: date) -> str:
    return DAILY_FILE.replace("YYYYDDD", f"{day:%Y%j}")


def daily_addresses(day: date) -> dict[str, str]:
    name = daily_file(day)
    return {
        "BKG, no login": f"https://igs.bkg.bund.de/root_ftp/IGS/BRDC/{day:%Y/%j}/{name}",
        "CDDIS, with an Earthdata login": f"https://cddis.nasa.gov/archive/gnss/data/daily/{day:%Y}/brdc/{name}",
    }


def day_in_name(name: str) -> date | None:
    match = re.search(r"_(20\d\d)([0-3]\d\d)\d{4}_", name)
    return date(int(match[1]), 1, 1) + timedelta(days=int(match[2]) - 1) if match else None


def is_navigation_name(name: str) -> bool:
    """Tell whether a finished download has this name. An unfinished one has a further suffix."""
    return re.fullmatch(_NAVIGATION_NAME, name) is not None
