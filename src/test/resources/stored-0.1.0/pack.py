#!/usr/bin/env python3
"""usage: pack.py SPRIG FOLDER. Writes what record.sh left in FOLDER to the .txt files beside this script."""
import hashlib
import os
import subprocess
import sys
from pathlib import Path

launcher, root = sys.argv[1], Path(sys.argv[2])
PARTS = {
    "shop": ["base", "origin.git", "shop", "shop.tasks", "stable"],
    "workspace": ["ws", "ws.tasks"],
    "state": ["home/.local"],
    "seen": ["seen"],
}


def git(git_dir, *args, **env):
    return subprocess.check_output(["git", "--git-dir", git_dir, *args], env={**os.environ, **env}, text=True)


def walk(tops):
    return [path for top in tops for path in sorted((root / top).rglob("*")) if "objects" not in path.parts]


def content(path):
    return "\0link " + os.readlink(path) if path.is_symlink() else path.read_text()


# A record holds the digests of the files that sprig placed, and some of those name the folder.
digests = {
    hashlib.sha256(content(path).encode()).hexdigest(): f"@SHA256({path.relative_to(root)})@"
    for path in walk(PARTS["shop"] + PARTS["workspace"])
    if path.is_file() and path.name != "index" and str(root) in content(path)
}

for part, tops in PARTS.items():
    entries, first = [], {}
    for path in walk(tops):
        if path.name == "HEAD" and (path.parent / "objects").is_dir():
            entries.insert(0, ("history", path.parent, git(path.parent, "fast-export", "--all")))
        if path.is_symlink():
            entries.append(("link", path, os.readlink(path) + "\n"))
        elif path.is_dir():
            if not any(path.iterdir()):
                entries.append(("folder", path, ""))
        elif path.name == "index":
            entries.append(("index", path, git(root / "base/.git", "ls-files", "--stage", GIT_INDEX_FILE=str(path))))
        else:
            text = content(path).replace(f"sprig_event='{path.name}'", "sprig_event='@NAME@'")
            if len(text) > 100 and first.setdefault(text, path) != path:
                entries.append(("same", path, f"{first[text].relative_to(root)}\n"))
            elif text and not text.endswith("\n"):
                entries.append(("unterminated", path, text + "\n"))
            else:
                entries.append(("program" if os.access(path, os.X_OK) else "file", path, text))
    text = "".join(f"==> {kind} {path.relative_to(root)}\n{body}" for kind, path, body in entries)
    for old, new in {**digests, str(root): "@ROOT@", launcher: "@LAUNCHER@"}.items():
        text = text.replace(old, new)
    Path(__file__).with_name(part + ".txt").write_text(text)
