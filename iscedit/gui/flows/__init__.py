"""What happens between a command and the disk: files, outside changes, recovery, reviews."""
