"""The menu bar and the context menus. Each menu is a list of commands."""
