# Compares the files of instruction counts named by $OLD and $NEW, for scripts/perf-gate.
# A line is a comment that names a tool, or: algorithm, operation, cell, count, between tabs.

function fail(message) {
    print "perf-gate: " message > "/dev/stderr"
    exit 2
}

# Fills counts[key] and order[1..]; order[0] is their number. Returns the comments.
function load(file, counts, order,    line, number, field, key, tools) {
    while ((getline line < file) > 0) {
        number++
        sub(/\r$/, "", line)
        if (line ~ /^#/) {
            tools = tools line "\n"
        } else if (line != "") {
            if (split(line, field, "\t") != 4 || field[4] !~ /^[1-9][0-9]*$/)
                fail(file ", line " number ": expected an algorithm, an operation, a cell and a count above 0")
            key = field[1] " " field[2] ", " field[3]
            if (key in counts)
                fail(file ", line " number ": " key " is there twice")
            counts[key] = field[4] + 0
            order[++order[0]] = key
        }
    }
    close(file)
    return tools
}

function report(verdict, key) {
    printf "%-8s %s: %.0f -> %.0f instructions (%+.1f%%)\n",
        verdict, key, old[key], new[key], 100 * (new[key] / old[key] - 1)
}

# A hostile cell has two counts, for inputs of which one is four times the other. Returns the number
# of cells whose work grows too fast. A control is quadratic, and shows that this check can fail.
function check_growth(    i, large, small, growth, faults) {
    for (i = 1; i <= new_order[0]; i++) {
        small = large = new_order[i]
        if (!sub(/, large$/, ", small", small))
            continue
        if (!(small in new))
            fail("there is no count for " small)
        growth = new[large] / new[small]
        if (large ~ / control, /) {
            if (growth <= MOST_GROWTH)
                fail(large " is quadratic but grows only " growth " times, so the check of linearity is blind")
        } else if (growth > MOST_GROWTH) {
            faults++
            printf "NOT LINEAR %s: %.1f times the instructions for 4 times the input\n", large, growth
        }
    }
    return faults
}

BEGIN {
    LIMIT_PERCENT = 3
    MOST_GROWTH = 6
    if (load(ENVIRON["OLD"], old, old_order) != load(ENVIRON["NEW"], new, new_order))
        fail("the two files were made with different tools, and cannot be compared")

    for (i = 1; i <= old_order[0]; i++) {
        if (!(old_order[i] in new)) {
            missing++
            printf "%-8s %s\n", "missing", old_order[i]
        }
    }
    for (i = 1; i <= new_order[0]; i++) {
        key = new_order[i]
        if (!(key in old)) {
            added++
            printf "%-8s %s\n", "new", key
            continue
        }
        compared++
        identical += new[key] == old[key]
        if (100 * new[key] > (100 + LIMIT_PERCENT) * old[key]) {
            worse[++regressions] = key
        } else if (100 * new[key] < (100 - LIMIT_PERCENT) * old[key]) {
            better++
            report("better", key)
        }
    }
    if (!compared)
        fail("the old and the new counts have nothing in common")

    for (i = 1; i <= regressions; i++)
        report("WORSE", worse[i])
    printf "%d compared: %d identical, %d worse and %d better by more than %d%%; %d new, %d missing\n",
        compared, identical, regressions, better, LIMIT_PERCENT, added, missing
    if (regressions || better || added || missing)
        print "if this is intended, run scripts/perf-gate --accept and commit the baseline"
    exit check_growth() + regressions > 0
}
