"""The main window and its fixed parts: commands, menus, workspace, start page, status bar."""
