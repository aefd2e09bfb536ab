#!/bin/sh
# install.sh ROOT [STAGED]: removes what an earlier install put into ROOT, then copies the files of STAGED there.
set -eu
root=$1 staged=${2:-}
list=share/rischan/installed-files
umask 022

if [ -f "$root/$list" ]; then
    files=$(cat "$root/$list")
    echo "$files" | while read -r file; do rm -f "$root/$file"; done
    rm "$root/$list"
    # Only the project's own folders go, and only if nothing else is in them.
    printf '%s\n%s\n' "$files" "$list" | sed -n 's|/[^/]*$||p' | grep rischan | sort -ru | while read -r folder; do
        while [ "${folder#*rischan}" != "$folder" ] && rmdir "$root/$folder" 2>/dev/null; do
            folder=$(dirname "$folder")
        done
    done
elif [ -z "$staged" ]; then
    echo "rischan is not installed in $root: there is no $list" >&2
    exit 1
fi
[ -n "$staged" ] || exit 0

# The list comes first, so that an install that fails half way can be removed too.
mkdir -p "$root/$(dirname "$list")"
(cd "$staged" && find . ! -type d | cut -c 3- | sort) > "$root/$list"
while read -r file; do
    mkdir -p "$root/$(dirname "$file")"
    # A running program may have the old file mapped, so it is replaced and not overwritten.
    rm -f "$root/$file"
    cp -P "$staged/$file" "$root/$file"
done < "$root/$list"
