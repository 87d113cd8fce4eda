// The page's side of the worker and the worklet.
import { sayError } from "./dom.js";

/** @typedef {typeof import("./worker.js").orders} Orders */
/** @typedef {import("./worker.js").News} News */

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
/** @type {Map<number, {resolve: (result: any) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
let tickets = 0;

worker.onerror = () => sayError("The player cannot start. It needs a browser from 2023 or later.");
worker.onmessage = (/** @type {MessageEvent} */ { data: { ticket, result, failure } }) => {
    if (failure === undefined) waiting.get(ticket)?.resolve(result);
    else waiting.get(ticket)?.reject(new Error(failure));
    waiting.delete(ticket);
};

/**
 * @template {keyof Orders} Name
 * @param {Name} name @param {Parameters<Orders[Name]>} values
 * @returns {Promise<Awaited<ReturnType<Orders[Name]>>>}
 */
export function ask(name, ...values) {
    const ports = name === "connect" ? /** @type {MessagePort[]} */ (values) : [];
    worker.postMessage({ ticket: ++tickets, name, values }, ports);
    return new Promise((resolve, reject) => waiting.set(tickets, { resolve, reject }));
}

/** @type {AudioContext | null} */
let context = null;
/** @type {Promise<AudioWorkletNode> | null} */
let speaker = null;
let run = 0;
/** @type {(news: News) => void} */
let listener = () => {};

async function connectSpeaker() {
    if (!window.AudioWorkletNode)
        throw new Error("Browsers give this page sound only through https, or from localhost.");
    context = new AudioContext({ sampleRate: 44100, latencyHint: "playback" });
    await context.audioWorklet.addModule(new URL("worklet.js", import.meta.url));
    const node = new AudioWorkletNode(context, "speaker", { outputChannelCount: [2] });
    const { port1, port2 } = new MessageChannel();
    node.port.postMessage(port1, [port1]);
    node.port.onmessage = ({ data }) => data.id === run && listener(data.news);
    await ask("connect", port2);
    node.connect(context.destination);
    return node;
}

/** Call it straight from a click or a key, since a browser allows sound only then. */
export function wakeSpeaker() {
    speaker ??= connectSpeaker();
    speaker.catch(sayError);
    context?.resume();
    return speaker;
}

/** Silences the run that is playing, and returns its warnings. */
export function stopSound() {
    const id = ++run;
    speaker?.then((node) => node.port.postMessage(id), sayError);
    return ask("stop", id);
}

/**
 * @param {import("./worker.js").Program} program @param {number} from In seconds.
 * @param {string[]} muted @param {(news: News) => void} onNews
 */
export async function startSound(program, from, muted, onNews) {
    stopSound();
    const id = run;
    listener = onNews;
    await speaker;
    if (id === run) await ask("play", id, program, from, muted);
}

/** Whether the browser holds the sound back, as it may after a drop with no click before it. */
export const isHeldBack = () => context?.state === "suspended";

export const pauseSound = () => context?.suspend();
