#!/bin/sh
# Adds ISC Editor to this user's application menu. The program stays in this folder.
# With --remove, takes the entry away again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/iscedit.desktop
icon=$data/icons/hicolor/scalable/apps/iscedit.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon"
    echo "ISC Editor is no longer in the menu."
    exit
fi
mkdir -p "$(dirname "$entry")" "$(dirname "$icon")"
cp "$here/iscedit.svg" "$icon"
# A desktop entry escapes once for the quoted argument and once more for the string around it.
program=$(printf %s "$here/iscedit" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
    cat "$here/iscedit.desktop"
    printf 'Exec="%s" %%f\n' "$program"
} >"$entry"
echo "ISC Editor is in the menu. Run this again if you move the folder."
