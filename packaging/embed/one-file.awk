# Joins a plugin's sources into one C file, which exports only NAME_plugin_entry.
# Usage: awk -f one-file.awk -v root=FOLDER -v name=NAME -v version=VERSION -v output=FILE SOURCE...
#
# The file is a row of units. A header that some source includes before anything else is a unit,
# and stands once. Each source is a unit too, with a copy of any other header that it includes: so
# the vector kernels stand once for each set. A unit's name gets the unit's path as a suffix if it
# also occurs where that unit was not visible. What had external linkage becomes static.
# With -v linked=PATTERN, the sources whose paths match are left out, to be linked in.

BEGIN {
    ABI = "msxbus/msx_plugin.h"
    WORD = "^[A-Za-z_][A-Za-z0-9_]*$"
    instead["msx_plugin_entry"] = name "_plugin_entry"
    instead["PACKAGE_VERSION"] = "MOONSOUND_VERSION"
    instead["_Alignas"] = "MOONSOUND_ALIGNAS"
    instead["_Alignof"] = "MOONSOUND_ALIGNOF"
    instead["_Static_assert"] = "MOONSOUND_ASSERT"

    for (arg = 1; arg < ARGC; arg++)
        if (ARGV[arg] ~ /\.c$/ && !(linked && ARGV[arg] ~ linked) && !(ARGV[arg] in is_source)) {
            is_source[source[++sources] = ARGV[arg]] = 1
            find_shared(ARGV[arg])
        }
    for (arg = 1; arg <= sources; arg++)
        unit[++units] = source[arg]
    for (arg = 1; arg <= units; arg++)
        read_unit(unit[arg])
    for (arg = 1; arg <= units; arg++)
        find_names(unit[arg])
    for (arg = 1; arg <= units; arg++)
        find_clashes(unit[arg])
    write_file()
    exit
}

function fail(message) {
    print "one-file.awk: " message | "cat >&2"
    exit 1
}

# ---- Files

function load(file,    path, text, status, n) {
    if (file in lines)
        return
    path = root "/" file
    while ((status = (getline text <path)) > 0) {
        sub(/\r$/, "", text)
        line[file, ++n] = text
        if (text ~ /^#/ && !(file in guard))
            guard[file] = file ~ /\.h$/ && text ~ /^#ifndef .*_H$/ ? n : 0
    }
    if (status < 0)
        fail(path ": cannot read it")
    close(path)
    lines[file] = n
}

function included(text,    part) {
    return text ~ /^#include "/ && split(text, part, "\"") ? part[2] : ""
}

# Adds the headers at the top of a file as units, each after those that it needs.
function find_shared(file,    n, text, header) {
    load(file)
    for (n = guard[file] ? guard[file] + 2 : 1; n <= lines[file]; n++) {
        header = included(text = line[file, n])
        if (header == "" && text !~ /^(#include <|\/\*| \*|$)/)
            return
        if (header == "" || header in is_shared)
            continue
        load(header)
        if (!guard[header])
            return
        is_shared[header] = 1
        find_shared(header)
        unit[++units] = header
    }
}

# ---- Tokens. Each has the space and comments before it in `gap`.

function read_unit(u) {
    sees[u, u] = 1
    first[u] = tokens + 1
    read_file(u, u)
    last[u] = tokens
    tail[u] = pending
    pending = ""
}

function read_file(u, file,    n, text, header, other, for_cplusplus) {
    if (is_open[file]++)
        fail(file ": it includes itself")
    load(file)
    for (n = 1; n <= lines[file]; n++) {
        header = included(text = line[file, n])
        if (header in is_shared) {
            for (other in is_shared)
                if ((header, other) in sees)
                    sees[u, other] = 1
        } else if (header != "") {
            pending = pending "/* " header " */\n"
            read_file(u, header)
        } else if (text ~ /^#pragma GCC unroll/) {
            pending = pending "#ifdef __GNUC__\n" text "\n#endif\n"
        } else if (for_cplusplus || text ~ /^#(include|pragma|ifdef __cplusplus)/) {
            for_cplusplus = text ~ /__cplusplus/ || (for_cplusplus && text !~ /^#endif/)
            pending = pending text "\n"
        } else {
            read_line(text)
        }
    }
    is_open[file] = 0
}

function read_line(text,    goes_on, size) {
    if (!in_comment && text ~ /^ *#/)
        in_directive = 1
    goes_on = text ~ /\\$/
    for (; text != ""; text = substr(text, size + 1)) {
        if (in_comment || text ~ /^\/\*/) {
            size = index(text, "*/")
            in_comment = !size
            size = size ? size + 1 : length(text)
            pending = pending substr(text, 1, size)
        } else if (match(text, /^([ \t\\]+|\/\/.*)/)) {
            pending = pending substr(text, 1, size = RLENGTH)
        } else {
            size = match(text, /^([A-Za-z0-9_]+|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'|->|\.\.\.)/) ? RLENGTH : 1
            token[++tokens] = substr(text, 1, size)
            gap[tokens] = pending
            is_directive[tokens] = in_directive
            pending = ""
        }
    }
    pending = pending "\n"
    in_directive = in_directive && goes_on
}

# ---- The names that a unit declares at file scope

function owner_of(u, word,    count, candidates) {
    if (word in owners)
        for (count = split(owners[word], candidates, " "); count; count--)
            if ((u, candidates[count]) in sees)
                return candidates[count]
    return ""
}

function declare(u, word) {
    if (owner_of(u, word) == "")
        owners[word] = owners[word] " " u
}

# Returns the directive's last token.
function scan_directive(u, i,    macro) {
    if (token[i + 1] == "define") {
        macro = token[i + 2]
        if (u in is_shared)
            declare(u, macro)
        else if (!((u, macro) in is_undefined)) {
            is_undefined[u, macro] = 1
            tail[u] = tail[u] "#undef " macro "\n"
        }
        is_used[u, macro] = 1
    }
    while (i < last[u] && is_directive[i + 1] && !(token[i + 1] == "#" && gap[i + 1] ~ /\n *$/))
        if (token[++i] == "static" || token[i] in means_static)
            means_static[macro] = 1
    return i
}

function closing(i,    depth) {
    for (; i <= tokens; i++)
        if (!(depth += (token[i] == "(") - (token[i] == ")")))
            return i
    fail("a parenthesis is not closed")
}

# A member keeps its name, which code outside the unit may use.
function is_member(i, block) {
    return token[i - 1] == "." || token[i - 1] == "->" ||
        (block == "struct" && token[i - 1] != ":" &&
         (token[i + 1] ~ /^[[;,:]$/ || (token[i + 1] == ")" && token[i - 1] == "*")))
}

function block_kind(i,    word) {
    word = token[i - 1] ~ /^(struct|union|enum)$/ ? token[i - 1] : token[i - 2]
    if (token[i - 1] ~ WORD && word ~ /^(struct|union|enum)$/)
        return word == "enum" ? word : "struct"
    return token[i - 1] == ")" ? "code" : "values"
}

# A static array cannot be declared without its size, so such a one becomes a pointer to the array.
function make_static(u, start, i,    t, k) {
    becomes_static[start] = 1
    t = token[i]
    if (token[start] == "extern" && token[i + 1] token[i + 2] == "[]") {
        gap[i] = gap[i] "*const "
        token[i + 1] = token[i + 2] = ""
        for (k = start + 1; k < i; k++)
            element_type[t] = element_type[t] token[k] " "
    } else if (t in element_type) {
        declare(u, t)
        clashes[u, t] = 1
        tail[u] = tail[u] "static " element_type[t] "*const " t " = " suffixed(t, u) ";\n"
    }
}

# `start` is the first token of the declaration at file scope that is being read.
function find_names(u,    i, t, depth, block, nesting, start, is_local, is_named, in_value) {
    for (i = first[u]; i <= last[u]; i++) {
        if (is_directive[i]) {
            i = scan_directive(u, i)
            continue
        }
        t = token[i]
        if (!start) {
            start = i
            is_local = is_named = in_value = 0
        }
        if (t ~ WORD && !(is_kept[i] = is_member(i, block[depth])))
            is_used[u, t] = 1

        if (t == "{") {
            block[++depth] = block_kind(i)
            if (depth == 1 && block[1] ~ /struct|enum/ && token[i - 2] ~ /^(struct|union|enum)$/)
                declare(u, token[i - 1])
        } else if (t == "}") {
            if (!--depth && block[1] == "code" && !in_value)
                start = 0
        } else if (t ~ /^[][()]$/) {
            nesting += t ~ /[[(]/ ? 1 : -1
        } else if (depth) {
            if (block[depth] == "enum" && block[1] != "code" && !nesting && token[i - 1] ~ /^[{,]$/)
                declare(u, t)
        } else if (t == ";") {
            start = 0
        } else if (t == "=" || t == ",") {
            if (!nesting)
                is_named = in_value = t == "="
        } else if (is_named || t !~ WORD) {
            continue
        } else if (t ~ /^(_[A-Za-z_]+|[A-Z][A-Z0-9_]+)$/ && token[i + 1] == "(") {
            # An attribute, or a macro that makes whole definitions.
            if (t in means_static)
                start = 0
            i = closing(i + 1)
        } else if (t == "static" || t == "typedef" || t in means_static) {
            is_local = 1
        } else if (token[i + 1] ~ /^([[(),;=]|__attribute__)$/ && token[i + 2] != "*" &&
                   token[i - 1] !~ /^(struct|union|enum)$/) {
            is_named = 1
            if (is_local)
                declare(u, t)
            else if (t != "msx_plugin_entry" && u != ABI && !(linked && u ~ linked))
                make_static(u, start, i)
        }
    }
    if (depth || nesting)
        fail(u ": its brackets do not pair up")
}

function find_clashes(u,    i, count, candidates) {
    for (i = first[u]; i <= last[u]; i++)
        if (token[i] in owners && (u, token[i]) in is_used)
            for (count = split(owners[token[i]], candidates, " "); count; count--)
                if (!((u, candidates[count]) in sees) && candidates[count] != ABI)
                    clashes[candidates[count], token[i]] = 1
}

# ---- Output

function suffixed(word, u) {
    sub(/\.c$/, "", u)
    gsub(/[^A-Za-z0-9]/, "_", u)
    return word "__" u
}

function spelling(u, i,    t, owner) {
    t = token[i]
    if (u == ABI || is_kept[i] || token[i - 1] == "." || token[i - 1] == "->")
        return t
    if (t in instead)
        return instead[t]
    owner = owner_of(u, t)
    return (owner, t) in clashes ? suffixed(t, owner) : t
}

function write_unit(u,    i, t) {
    printf "\n/* ======== %s ======== */\n", u >output
    for (i = first[u]; i <= last[u]; i++) {
        t = spelling(u, i)
        if (i in becomes_static)
            t = t == "extern" ? "static" : "static " t
        printf "%s%s", gap[i], t >output
    }
    printf "%s", tail[u] >output
}

function write_file(    frame, n, text, k, u) {
    load(frame = "packaging/embed/frame.c.in")
    load("LICENSE")
    for (n = 1; n <= lines[frame]; n++) {
        text = line[frame, n]
        gsub(/@NAME@/, name, text)
        gsub(/@VERSION@/, version, text)
        if (text == "@UNITS@")
            for (k = 1; k <= units; k++)
                write_unit(unit[k])
        else if (text == "@LICENSE@")
            for (k = 1; k <= lines["LICENSE"]; k++)
                print " *" (line["LICENSE", k] == "" ? "" : " " line["LICENSE", k]) >output
        else
            print text >output
    }
    close(output)
}
