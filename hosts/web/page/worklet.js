// Plays the worker's slices of sound, and gives the page each one's news when it is heard.

/** @typedef {{id: number, frames: Int16Array, news: import("./worker.js").News}} Slice */

/** TypeScript has no types for a worklet's globals. */
const scope =
    /** @type {{AudioWorkletProcessor: new () => {port: MessagePort},
     *          registerProcessor: (name: string, kind: unknown) => void}} */ (
        /** @type {unknown} */ (globalThis)
    );

class Speaker extends scope.AudioWorkletProcessor {
    /** @type {Slice[]} */
    queue = [];
    /** The next sample of the first slice. */
    at = 0;
    /** The latest run. Slices of earlier ones are dropped. */
    id = 0;
    /** @type {MessagePort | null} */
    worker = null;

    constructor() {
        super();
        this.port.onmessage = ({ data }) => {
            if (typeof data === "number") return this.begin(data);
            this.worker = /** @type {MessagePort} */ (data);
            this.worker.onmessage = ({ data: slice }) => {
                this.begin(slice.id);
                if (slice.id === this.id) this.queue.push(slice);
            };
        };
    }

    /** @param {number} id */
    begin(id) {
        if (id <= this.id) return;
        this.id = id;
        this.queue = [];
        this.at = 0;
    }

    /** @param {Float32Array[][]} _inputs @param {Float32Array[][]} outputs */
    process(_inputs, [[left, right]]) {
        let made = 0;
        while (made < left.length && this.queue.length) {
            const { id, frames, news } = this.queue[0];
            if (this.at === 0) this.port.postMessage({ id, news });
            for (; made < left.length && this.at < frames.length; made++) {
                left[made] = frames[this.at++] / 32768;
                right[made] = frames[this.at++] / 32768;
            }
            if (this.at < frames.length) break;
            this.worker?.postMessage({ id, frames: frames.length / 2 });
            this.queue.shift();
            this.at = 0;
        }
        left.fill(0, made);
        right.fill(0, made);
        return true;
    }
}

scope.registerProcessor("speaker", Speaker);
export {};
