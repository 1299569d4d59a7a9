"""Matter: water and steam, humid gas, sludge, the streams, and typed quantities."""
