"""Fields, tables, the viewport and the worker. They know no panel."""
