#!/bin/sh
# Prints all that a user could lose in this checkout.
git rev-parse HEAD
git symbolic-ref HEAD
git ls-files --stage
git status --porcelain
for file in .env .gitignore *; do
    if [ -f "$file" ]; then echo "$file $(git hash-object "$file") $(ls -l "$file" | cut -c1,4)"; fi
done
