"""The user's data: `read` hands files to `capest_io`, and `Captures` shows what was read."""
