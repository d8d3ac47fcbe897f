#!/bin/sh
# Runs a table of {log} goals in one process, and fails unless every answer is the expected one.
# Each line of the table has a name, sat or unsat, and one goal, separated by tabs.
set -eu

if [ $# -lt 2 ]; then
    echo "usage: $0 QASOLVE TABLE [OPTION...]" >&2
    exit 2
fi
solver=$1
table=$2
shift 2

cut -f 3 "$table" | "$solver" --lang setlog "$@" | TABLE=$table awk '
    { answers[NR] = $0 == "no" ? "unsat" : /^(unknown|error)/ ? $0 : "sat" }
    END {
        while ((getline line < ENVIRON["TABLE"]) > 0) {
            split(line, fields, "\t")
            total++
            answer = (total in answers) ? answers[total] : "no answer"
            if (answer == fields[2]) right++
            else print fields[1] ": expected " fields[2] ", got " answer
        }
        print right + 0 " of " total + 0 " right"
        exit total == 0 || right != total || NR != total
    }'
