"""Read navigation files, from an archive's bytes to what each satellite broadcast.

`files.read_broadcast` is the way in. A file streams through these stages, and is never in memory whole:

    archives  unpacks it into chunks of text
    reader    splits the text into headers and bodies, with `header` and `layouts`
    body      finds the records of one system
    records   reads the delays in each of them
    strays    drops the records that are dated far from the rest
    summary   sums up the others by satellite
"""
