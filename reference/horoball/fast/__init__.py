"""Every shortcut. `table.py` lists them, and nothing outside this folder depends on one."""
