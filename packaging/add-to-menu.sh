#!/bin/sh
# Put PeriAniso into this user's applications menu. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/perianiso-gui.desktop

# A desktop entry escapes a program's path twice: as a quoted argument, then as a string.
program=$(printf %s "$here/perianiso-gui" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')

mkdir -p "$data/applications" "$data/icons/hicolor/scalable/apps"
cp "$here/perianiso-gui.svg" "$data/icons/hicolor/scalable/apps/"
{
    grep -v '^Exec=' "$here/perianiso-gui.desktop"
    printf 'Exec=env PERIANISO_NO_TERMINAL=1 "%s" %%f\n' "$program"
} > "$entry"
echo "PeriAniso is in the menu. To take it out, delete $entry"
