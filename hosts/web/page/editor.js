// The editor for BASIC programs and traces, with their output, keys and warnings.
import { button, byId, clearMessages, fetchOwn, make, sayError } from "./dom.js";
import { ask } from "./sound.js";
import { LONGEST_PROGRAM_SECONDS, play, programOf, stop } from "./transport.js";

/** @typedef {import("../moonsound.js").Message} Message */

const MOST_OUTPUT = 20000;
const MOST_FAILURES = 100;
const LINK = "#program=";
/**
 * The MSX's codes.
 * @type {Record<string, string>}
 */
const SPECIAL_KEYS = {
    Enter: "\r",
    Backspace: "\b",
    Escape: "\x1b",
    ArrowRight: "\x1c",
    ArrowLeft: "\x1d",
    ArrowUp: "\x1e",
    ArrowDown: "\x1f",
};

const source = byId("source", HTMLTextAreaElement);
const keys = byId("keys", HTMLInputElement);
const examples = byId("examples", HTMLSelectElement);
const [marks, warnings, output, status] = ["marks", "warnings", "output", "editor-status"].map(
    (id) => byId(id, HTMLElement),
);

let name = "program";
/** @type {() => import("../moonsound.js").Files} */
let filesBeside = () => ({});
let shownWarnings = "";

// --- Warnings

/**
 * The row of the text, from 0, or -1. A BASIC program's places are its line numbers.
 * @param {number} line
 */
function rowOf(line) {
    const rows = source.value.split("\n");
    const numbered = rows.map((row) => Number.parseInt(row, 10)).lastIndexOf(line);
    return numbered >= 0 ? numbered : line <= rows.length ? line - 1 : -1;
}

/** @param {number} row */
function goToRow(row) {
    const rows = source.value.split("\n");
    const start = rows.slice(0, row).reduce((sum, text) => sum + text.length + 1, 0);
    source.focus();
    source.setSelectionRange(start, start + (rows[row]?.length ?? 0));
    source.scrollTop = (row - 3) * Number.parseFloat(getComputedStyle(source).lineHeight);
    source.scrollLeft = 0;
}

/** @param {Message[]} messages */
function showWarnings(messages) {
    if (shownWarnings === (shownWarnings = JSON.stringify(messages))) return;
    marks.replaceChildren();
    warnings.replaceChildren();
    for (const { kind, line, text } of messages) {
        const row = line ? rowOf(line) : -1;
        const entry = warnings.appendChild(make("li", kind)).appendChild(make("button", "", text));
        if (row < 0) continue;
        entry.onclick = () => goToRow(row);
        const mark = marks.appendChild(make("span", kind, "●"));
        mark.title = text;
        mark.style.setProperty("--line-number", `${row}`);
    }
}

// --- Running

/** @param {string} text */
function print(text) {
    let shown = output.textContent ?? "";
    for (const part of text.replaceAll("\r", "").split(/([\b\f])/))
        shown = part === "\f" ? "" : part === "\b" ? shown.slice(0, -1) : shown + part;
    output.textContent = shown.slice(-MOST_OUTPUT);
    output.scrollTop = output.scrollHeight;
}

/** @param {boolean} isRunning */
function setRunning(isRunning) {
    if (!isRunning && [keys, button("stop")].some((control) => control === document.activeElement))
        button("run").focus();
    button("stop").disabled = keys.disabled = !isRunning;
}

/** @returns {import("./transport.js").Piece} */
function currentProgram() {
    /** @type {Message[]} */
    let failures = [];
    return {
        name,
        bytes: new TextEncoder().encode(source.value),
        options: { warnings: true, files: filesBeside() },
        onStart() {
            failures = [];
            output.textContent = status.textContent = "";
            showWarnings([]);
            setRunning(true);
            button("stop").onclick = () => {
                setRunning(false);
                stop().then((last) => showWarnings([...failures, ...last]), sayError);
            };
        },
        onNews({ printed, messages = [], warnings: found = [], end }) {
            if (printed) print(printed);
            failures = failures.concat(messages.filter(({ kind }) => kind !== "notice"));
            failures.splice(MOST_FAILURES);
            showWarnings([...failures, ...found]);
            if (end) setRunning(false);
        },
        onLeave: () => setRunning(false),
    };
}

function run() {
    clearMessages();
    play(currentProgram());
}

async function check() {
    status.textContent = "Checking…";
    const program = await programOf(currentProgram(), { seconds: LONGEST_PROGRAM_SECONDS });
    const found = (await ask("check", program))?.filter(({ kind }) => kind !== "notice");
    if (!found) return;
    showWarnings(found.slice(0, MOST_FAILURES));
    status.textContent = found.length ? "" : "Nothing would go wrong on a real cartridge.";
}

// --- The text

/** @param {string} fileName @param {string} text */
export function editProgram(fileName, text) {
    name = fileName;
    // MSX-DOS ends a text with Ctrl-Z.
    source.value = text.split("\x1a")[0];
    source.scrollTop = 0;
    status.textContent = "";
    showWarnings([]);
}

/** @param {string} path */
async function openExample(path) {
    editProgram(path.replace(/^.*\//, ""), await (await fetchOwn(path)).text());
}

/** The program goes after the #, which a browser sends to no server. */
async function copyLink() {
    const bytes = Array.from(new TextEncoder().encode(source.value), (b) => String.fromCharCode(b));
    const code = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    history.replaceState(null, "", LINK + code);
    status.textContent = "The link is in the address bar.";
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
        () => true,
        () => false,
    );
    if (isCopied) status.textContent = "The link is copied.";
}

/** Returns whether the address has a program. */
function openLink() {
    if (!location.hash.startsWith(LINK)) return false;
    try {
        const text = atob(
            location.hash.slice(LINK.length).replaceAll("-", "+").replaceAll("_", "/"),
        );
        editProgram(
            "program",
            new TextDecoder().decode(Uint8Array.from(text, (c) => c.charCodeAt(0))),
        );
    } catch {
        sayError("The program in this link is damaged. Perhaps the link was cut short.");
    }
    return true;
}

/** @param {typeof filesBeside} files */
export async function startEditor(files) {
    filesBeside = files;
    const isLinked = openLink();
    for (const path of (await (await fetchOwn("examples/programs.txt")).text()).trim().split("\n"))
        examples.add(new Option(path.replace(/^.*\//, ""), path));
    if (!isLinked && !source.value)
        await openExample((examples.value = "examples/basic/fmtune.bas"));
}

button("run").onclick = run;
button("check").onclick = () => check().catch(sayError);
button("link").onclick = copyLink;
examples.onchange = () => examples.value && openExample(examples.value).catch(sayError);
window.onhashchange = openLink;
source.onscroll = () => (marks.style.transform = `translateY(${-source.scrollTop}px)`);
source.oninput = () => {
    marks.replaceChildren();
    shownWarnings = status.textContent = "";
};
source.onkeydown = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
};
// A phone's keyboard gives its letters only as input.
keys.oninput = () => {
    ask("type", keys.value);
    keys.value = "";
};
keys.onkeydown = (/** @type {KeyboardEvent} */ { key }) => {
    if (key in SPECIAL_KEYS) ask("type", SPECIAL_KEYS[key]);
};
