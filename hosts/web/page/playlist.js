// The user's files, and the songs among them.
import { byId, clearMessages, make, say } from "./dom.js";
import { editProgram } from "./editor.js";
import { ask } from "./sound.js";
import { play } from "./transport.js";

/** @typedef {Map<string, import("../moonsound.js").Bytes | Error>} Files */

const list = byId("playlist", HTMLElement);
/**
 * All that were opened, so that a kit may come before or after its song.
 * @type {Files}
 */
const files = new Map();
/** @type {string[]} */
const songs = [];
let playing = -1;

const isProgram = (/** @type {string} */ name) => /\.(bas|asc|trace)$/i.test(name);

/** @param {number} index */
function playSong(index) {
    const name = songs[index];
    const file = files.get(name);
    const entry = list.children[index]?.firstElementChild;
    if (!file || !entry) return;
    const isSong = new Set(songs);
    play({
        name,
        bytes: file instanceof Error ? new Uint8Array() : file,
        options: {
            files: new Map([...files].filter(([each]) => each === name || !isSong.has(each))),
        },
        onNews: ({ end }) => end && playSong(index + 1),
        onLeave: () => entry.removeAttribute("aria-current"),
        onSkip: (by) => playSong(index + by),
    });
    playing = index;
    entry.setAttribute("aria-current", "true");
}

/** @param {string} name */
function addSong(name) {
    if (songs.includes(name)) return;
    const index = songs.push(name) - 1;
    const entry = make("button", "", name);
    entry.onclick = () => {
        clearMessages();
        playSong(index);
    };
    list.appendChild(make("li")).append(entry);
}

/**
 * The text of a program, or null if it is tokenised or not UTF-8.
 * @param {BufferSource} bytes
 */
function asText(bytes) {
    try {
        return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
        return null;
    }
}

/**
 * Adds the files, and plays the first song among them.
 * @param {Files} given
 */
export async function openFiles(given) {
    clearMessages();
    const found = await ask("unpack", given);
    for (const [name, file] of found.files) files.set(name, file);
    const playable = found.songs;
    for (const name of given.keys()) {
        const file = found.files.get(name);
        if (file instanceof Error) {
            say("error", `${name}: ${file.message}`);
        } else if (!file) {
            const programs = [...found.files.keys()].filter(
                (each) => each.startsWith(`${name}/`) && isProgram(each),
            );
            if (playable.some((song) => song.startsWith(`${name}/`))) continue;
            if (!programs.length) say("error", `${name}: it holds no VGM file or MoonBlaster song`);
            playable.push(...programs);
        } else if (!playable.includes(name) && !/\.(mwk|m3u8?)$/i.test(name)) {
            const text = isProgram(name) ? asText(file) : null;
            if (text !== null) editProgram(name, text);
            // The player says what is wrong with any other file, unless it came beside songs.
            else if (given.size === 1 || isProgram(name)) playable.push(name);
        }
    }
    playable.forEach(addSong);
    const hasKit = [...given.keys()].some((name) => /\.mwk$/i.test(name));
    if (playable.length) playSong(songs.indexOf(playable[0]));
    else if (hasKit && playing >= 0) playSong(playing);
    else if (hasKit) say("notice", "That is a sample kit. Now open its song.");
}

/** What a program in the editor may name, such as a ROM. */
export const openedFiles = () => new Map([...files].filter(([name]) => !songs.includes(name)));
