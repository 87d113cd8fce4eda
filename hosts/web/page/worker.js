// Runs the module away from the page, so that no program can freeze that.
//
//     page --orders--> worker --slices of sound--> worklet --what is heard now--> page
import { check, openPlayer, render, unpack } from "../moonsound.js";
import { wavFile } from "./wav.js";

/** @typedef {import("../moonsound.js").Options} Options */
/** @typedef {import("../moonsound.js").Message} Message */
/** @typedef {{bytes: import("../moonsound.js").Bytes, options: Options}} Program */

/**
 * What happened during a slice of sound. The page gets it when that is heard.
 * @typedef {object} News
 * @property {{title: string, onePass: number | null, loop: number, isBasic: boolean}} [opened]
 * @property {number} [seconds]
 * @property {import("../moonsound.js").Voice[]} [voices]
 * @property {string} [printed]
 * @property {Message[]} [messages]
 * @property {Message[]} [warnings] All so far.
 * @property {"finished" | "failed"} [end]
 */

/**
 * `frames` and `slices` are those that wait in the worklet.
 * @typedef {{id: number, frames: number, slices: number, muted: string[], keys: string}} Run
 */

const RATE = 44100;
const FRAMES_AHEAD = RATE / 5;
const MOST_SLICES_AHEAD = 16; // for a program that prints, but lets no time pass
const MOST_PRINTED = 20000;

/** @type {MessagePort} */
let worklet;
/**
 * The run that may go on.
 * @type {Run}
 */
let current = { id: 0, frames: 0, slices: 0, muted: [], keys: "" };
/** @type {import("../moonsound.js").Player | null} */
let player = null;
let wake = () => {};
let checking = new AbortController();

/** @param {unknown} error @returns {Message} */
function asMessage(error) {
    const { message, line = 0 } = /** @type {{message: string, line?: number}} */ (error);
    return { kind: "error", line, text: message };
}

/** @param {Run} run @param {Int16Array} frames @param {News} news */
function send(run, frames, news) {
    run.frames += frames.length / 2;
    run.slices++;
    worklet.postMessage({ id: run.id, frames, news }, [frames.buffer]);
}

/** @param {Run} run @param {Program} program @param {number} from */
async function feed(run, { bytes, options }, from) {
    let printed = "";
    /** @type {Message[]} */
    const messages = [];
    const own = await openPlayer(bytes, {
        ...options,
        rate: RATE,
        onPrint: (text) => (printed = (printed + text).slice(-MOST_PRINTED)),
        onMessage: (message) => messages.push(message),
    });
    if (run !== current) return;
    player = own;
    own.skipTo(from);
    own.mute(run.muted);
    const { title, onePass, loop, isBasic } = own;
    send(run, new Int16Array(), { opened: { title, onePass, loop, isBasic } });
    for (let paused = 0; !own.done && run === current;) {
        own.type(run.keys);
        run.keys = "";
        const frames = own.step();
        if (frames.length || printed || messages.length || own.done) {
            /** @type {News} */
            const news = { seconds: own.seconds, voices: own.voices(), printed };
            news.messages = messages.splice(0);
            if (options.warnings) news.warnings = own.warnings();
            if (own.done) news.end = "finished";
            send(run, frames, news);
            printed = "";
        }
        if (run.frames >= FRAMES_AHEAD || run.slices >= MOST_SLICES_AHEAD) {
            await new Promise((resolve) => (wake = () => resolve(0)));
        } else if (performance.now() - paused > 20) {
            await new Promise((resolve) => setTimeout(resolve));
            paused = performance.now();
        }
    }
}

/** What the page can ask for. */
export const orders = {
    /** @param {MessagePort} port */
    connect(port) {
        worklet = port;
        worklet.onmessage = ({ data: played }) => {
            if (played.id !== current.id) return;
            current.frames -= played.frames;
            current.slices--;
            if (current.frames < FRAMES_AHEAD) wake();
        };
    },

    /** @param {number} id @param {Program} program @param {number} from @param {string[]} muted */
    play(id, program, from, muted) {
        orders.stop(id);
        const run = Object.assign(current, { muted });
        feed(run, program, from).catch((error) =>
            send(run, new Int16Array(), { messages: [asMessage(error)], end: "failed" }),
        );
    },

    /**
     * Returns the warnings of the run that ends.
     * @param {number} id Of the next run.
     */
    stop(id) {
        const stopped = player;
        player = null;
        current = { id, frames: 0, slices: 0, muted: [], keys: "" };
        wake();
        stopped?.stop();
        return stopped?.warnings() ?? [];
    },

    /** @param {string[]} names */
    mute(names) {
        current.muted = names;
        player?.mute(names);
    },

    /** @param {string} keys */
    type(keys) {
        current.keys += keys;
    },

    /**
     * It stops the check before it.
     * @param {Program} program
     */
    check({ bytes, options }) {
        checking.abort();
        const { signal } = (checking = new AbortController());
        return check(bytes, { ...options, signal }).catch((error) =>
            signal.aborted ? null : [asMessage(error)],
        );
    },

    /** @param {Program} program */
    async wav({ bytes, options }) {
        return wavFile(await render(bytes, { ...options, rate: RATE }), RATE);
    },

    unpack,
};

self.onmessage = async ({ data: { ticket, name, values } }) => {
    try {
        const order = /** @type {(...values: unknown[]) => unknown} */ (
            orders[/** @type {keyof typeof orders} */ (name)]
        );
        self.postMessage({ ticket, result: await order(...values) });
    } catch (error) {
        self.postMessage({ ticket, failure: asMessage(error).text });
    }
};
