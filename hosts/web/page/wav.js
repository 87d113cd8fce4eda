/**
 * A WAV file of 16-bit stereo frames.
 * @param {Int16Array} frames @param {number} rate
 */
export function wavFile(frames, rate) {
    /** @param {number[]} values */
    const words = (...values) => Uint32Array.from(values);
    const PCM_STEREO = 1 | (2 << 16);
    const FRAME_AND_BITS = 4 | (16 << 16);
    const format = words(16, PCM_STEREO, rate, 4 * rate, FRAME_AND_BITS);
    const size = frames.byteLength;
    const parts = ["RIFF", words(36 + size), "WAVEfmt ", format, "data", words(size), frames];
    return new Blob(parts, { type: "audio/wav" });
}
