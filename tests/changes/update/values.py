"""What the tests of updating share.

The file to update has three rows: SVN 50 is G05 (a IIR-M), SVN 62 is G25 (a IIF), SVN 74 is G04 (a III).
Values are in steps. A row lists Tgd, L1CA, L1Cp, L1Cd, L2C, L5I5, L5Q5, L1M and L2M, and the
`iscs` of a navigation record are L1CA, L2C, L5I5 and L5Q5.
"""

from tests.builders import steps_of

RECORD_TGD = -101  # what a navigation record has unless it is given another
UNKNOWN_TIME = 9.999e8  # how RINEX says that the time of transmission is not known

SVN_62_AS_IN_FILE = {"tgd": 192, "iscs": (-71, -180, -13, -30)}
SVN_62_MOVED = {"tgd": 176, "iscs": (-71, -170, 0, -17)}
SVN_73 = {"tgd": 80, "iscs": (-28, -16, 364, 379)}  # what it really broadcast


def tgds_of(document):
    """Return the Tgd of each SVN, in steps."""
    return {svn: row[0] for svn, row in steps_of(document).items()}
