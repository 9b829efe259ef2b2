"""What the server holds: the cache, the scheduler and the stored uploads."""
