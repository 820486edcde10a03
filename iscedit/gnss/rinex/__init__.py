"""Read navigation files, from an archive's bytes to what each satellite broadcast."""
