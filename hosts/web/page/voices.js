// A meter for each voice that has sounded, with its note, and mute and solo.
import { byId, isPressed, make, setPressed } from "./dom.js";
import { ask } from "./sound.js";

/** @typedef {import("../moonsound.js").Voice} Voice */

const list = byId("voices", HTMLElement);
/** @type {Map<string, ReturnType<typeof makeRow>>} */
const rows = new Map();

/** @param {string} label @param {string} name */
function makeToggle(label, name) {
    const toggle = make("button", "", label[0]);
    toggle.title = label;
    toggle.setAttribute("aria-label", `${label} ${name}`);
    setPressed(toggle, false);
    toggle.onclick = () => {
        setPressed(toggle, !isPressed(toggle));
        const muted = mutedVoices();
        for (const [each, row] of rows) row.item.classList.toggle("muted", muted.includes(each));
        ask("mute", muted);
    };
    return toggle;
}

/** @param {string} name */
function makeRow(name) {
    const row = {
        item: make("li", /fm|ssg/.test(name) ? "" : "sampled"),
        level: make("span", "level"),
        note: make("span", "note"),
        mute: makeToggle("Mute", name),
        solo: makeToggle("Solo", name),
    };
    const meter = make("span", "meter");
    meter.append(row.level, row.note);
    row.item.append(make("span", "name", name), meter, row.mute, row.solo);
    row.item.hidden = true;
    list.append(row.item);
    return row;
}

export function mutedVoices() {
    const hasSolo = [...rows.values()].some((row) => isPressed(row.solo));
    return [...rows]
        .filter(([, row]) => isPressed(row.mute) || (hasSolo && !isPressed(row.solo)))
        .map(([name]) => name);
}

/** @param {Voice[]} voices */
export function showVoices(voices) {
    for (const { name, level, key, note, instrument } of voices) {
        const row = rows.get(name) ?? makeRow(name);
        rows.set(name, row);
        if (key && level) row.item.hidden = false;
        row.level.style.transform = `scaleX(${level})`;
        const label = `${note.padEnd(3)} ${instrument}`;
        if (row.note.textContent !== label) row.note.textContent = label;
    }
}

export function silenceVoices() {
    showVoices(
        [...rows.keys()].map((name) => ({ name, level: 0, key: 0, note: "", instrument: "" })),
    );
}

export function forgetVoices() {
    rows.clear();
    list.replaceChildren();
}
