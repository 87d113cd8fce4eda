// What is playing, and the controls for it: pause, seek, loop and the WAV file.
import { button, byId, isPressed, make, say, sayError, setPressed } from "./dom.js";
import { usersRom } from "./rom.js";
import { ask, isHeldBack, pauseSound, startSound, stopSound, wakeSpeaker } from "./sound.js";
import { forgetVoices, mutedVoices, showVoices, silenceVoices } from "./voices.js";

/** @typedef {import("./worker.js").News} News */

/**
 * A song from the playlist, or the editor's program.
 * @typedef {object} Piece
 * @property {string} name
 * @property {import("../moonsound.js").Bytes} bytes
 * @property {import("../moonsound.js").Options} options
 * @property {() => void} [onStart]
 * @property {(news: News) => void} onNews
 * @property {() => void} [onLeave] Another piece takes its place.
 * @property {(by: number) => void} [onSkip] For Previous and Next.
 */

const ENDLESS_LOOPS = 10000;
/** A BASIC program may never end. */
export const LONGEST_PROGRAM_SECONDS = 600;

const title = byId("title", HTMLElement);
const time = byId("time", HTMLElement);
const seek = byId("seek", HTMLInputElement);
const sram = byId("sram", HTMLSelectElement);
const [previous, pause, next, loop, wav] = ["previous", "pause", "next", "loop", "wav"].map(button);

/** @type {Piece | null} */
let piece = null;
/** @type {News["opened"]} */
let facts;
/** @type {"playing" | "paused" | "ended"} */
let state = "ended";
let position = 0;
let isDragging = false;

/** @param {number} seconds */
const clock = (seconds) =>
    `${Math.floor(seconds / 60)}:${`${Math.floor(seconds % 60)}`.padStart(2, "0")}`;

function show() {
    const length = facts?.onePass ?? 0;
    pause.textContent = state === "playing" ? "Pause" : "Play";
    seek.disabled = !length;
    seek.max = `${Math.floor(length)}`;
    if (!isDragging) seek.valueAsNumber = Math.floor(position);
    const shown = isDragging ? seek.valueAsNumber : position;
    time.textContent = clock(shown) + (length ? ` / ${clock(length)}` : "");
}

/** @param {Piece} of @param {import("../moonsound.js").Options} [more] */
export async function programOf(of, more) {
    const cartridge = { defaultRom: await usersRom(), sram: Number(sram.value) || undefined };
    return { bytes: of.bytes, options: { name: of.name, ...cartridge, ...of.options, ...more } };
}

/** @param {News} news */
function hear(news) {
    if (!piece) return;
    if (news.opened) {
        if (!isHeldBack()) state = "playing"; // the browser may only have been slow to start
        facts = news.opened;
        title.textContent = facts.title || piece.name;
    }
    if (news.seconds !== undefined) {
        const over = news.seconds - (facts?.onePass ?? Infinity);
        const repeats = facts?.loop && over > 0 ? Math.ceil(over / facts.loop) * facts.loop : 0;
        position = news.seconds - repeats;
    }
    showVoices(news.voices ?? []);
    const hasFailed = news.messages?.some(({ kind }) => kind !== "notice");
    if (news.end && !hasFailed && isPressed(loop) && position > 0) return start(0);
    if (news.end) end();
    show();
    for (const { kind, text } of news.messages ?? [])
        if (kind === "notice" || !piece.options.warnings) say(kind, text);
    piece.onNews(news);
}

function end() {
    state = "ended";
    position = 0;
    silenceVoices();
}

/**
 * A song cannot go back, so each jump starts it again.
 * @param {number} from
 */
function start(from) {
    if (!piece) return;
    if (state === "ended") state = "playing";
    if (state === "playing") wakeSpeaker();
    position = from;
    stopSound();
    piece.onStart?.();
    show();
    const own = piece;
    programOf(own, { loops: isPressed(loop) ? ENDLESS_LOOPS : undefined })
        .then((program) =>
            own === piece ? startSound(program, from, mutedVoices(), hear) : undefined,
        )
        .catch(sayError);
}

/** @param {Piece} wanted */
export function play(wanted) {
    piece?.onLeave?.();
    piece = wanted;
    facts = undefined;
    state = "playing";
    title.textContent = wanted.name;
    pause.disabled = wav.disabled = false;
    previous.disabled = next.disabled = !wanted.onSkip;
    forgetVoices();
    start(0);
    setTimeout(() => {
        if (piece !== wanted || facts || state !== "playing" || !isHeldBack()) return;
        state = "paused";
        say("notice", "Press Play. Your browser allows sound only after a click or a key.");
        show();
    }, 1000);
}

/** Returns the warnings of what was playing. */
export function stop() {
    end();
    show();
    return stopSound();
}

/** After a change of the cartridge or the loop. A program would lose its state, so it goes on. */
export function playAgainFromHere() {
    if (state !== "ended" && facts?.onePass) start(position);
}

async function download() {
    if (!piece || isPressed(wav)) return;
    const link = make("a");
    link.download = `${piece.name.replace(/^.*\//, "").replace(/\.[^.]*$/, "")}.wav`;
    const seconds = facts?.onePass ? undefined : LONGEST_PROGRAM_SECONDS;
    const more = { mute: mutedVoices(), seconds, loops: isPressed(loop) ? 2 : undefined };
    setPressed(wav, true);
    try {
        link.href = URL.createObjectURL(await ask("wav", await programOf(piece, more)));
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    } finally {
        setPressed(wav, false);
    }
}

pause.onclick = () => {
    if (state === "ended") return start(0);
    state = state === "playing" ? "paused" : "playing";
    (state === "playing" ? wakeSpeaker : pauseSound)();
    show();
};
loop.onclick = () => {
    setPressed(loop, !isPressed(loop));
    if (facts?.loop) playAgainFromHere();
};
seek.oninput = () => {
    isDragging = true;
    show();
};
seek.onchange = () => {
    isDragging = false;
    start(seek.valueAsNumber);
};
seek.onblur = () => (isDragging = false);
sram.onchange = playAgainFromHere;
previous.onclick = () => piece?.onSkip?.(-1);
next.onclick = () => piece?.onSkip?.(1);
wav.onclick = () => download().catch(sayError);
