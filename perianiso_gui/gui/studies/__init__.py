"""The windows of the studies."""
