/**
 * Puts a MoonSound into an unmodified WebMSX. Keep it beside moonsound.js, and add it to the page:
 *
 *     <script src="moonsound-webmsx.js" data-sram="640" data-rom="yrw801.rom"></script>
 *
 * Both attributes may be left out. SPDX-License-Identifier: MIT
 */
(() => {
    "use strict";

    const script = /** @type {HTMLScriptElement} */ (document.currentScript);
    const FORMAT = "MoonSoundPlugin";
    const OPL4_SLOT = [4, 1];
    const OPL4_INTERRUPT = 2;
    const DEFAULT_SRAM = 2048; // as WebMSX's own OPL4
    const WAIT_FOR_WEBMSX_MS = 20000;

    // Time is the count of audio pulses: 112,020 a second in NTSC, and 111,550 in PAL. Unlike the
    // CPU's cycles, they do not depend on its speed, and a reset does not restart them.
    const TICK_RATE = 1249583100;
    const TICKS_PER_PULSE = { NTSC: 11155, PAL: 11202 };

    const RATE = 44100;
    const RING_FRAMES = 1 << 16;
    const VIDEO_FRAME = RATE / 50;
    const SPARE_FRAMES = 4; // the speaker reads a little past what it asks for

    /** The frames between the emulation and WebMSX's speaker. */
    class Ring {
        left = new Float32Array(RING_FRAMES);
        right = new Float32Array(RING_FRAMES);
        start = 0;
        count = 0;
        request = 1024;
        /** After a gap it gathers this many before it plays on, so that one gap brings no more. */
        needed = 0;
        missingFrames = 0;

        flush() {
            this.count = 0;
            this.needed = this.request + 2 * VIDEO_FRAME;
        }

        /**
         * What would make the sound too late is dropped.
         * @param {Int16Array} frames
         */
        add(frames) {
            const gain = (WMSX.VOL ?? 1) / 32768;
            const limit = Math.min(2 * this.request + 6 * VIDEO_FRAME, RING_FRAMES / 2);
            for (let i = 0; i < frames.length && this.count < limit; this.count++) {
                const at = (this.start + this.count) % RING_FRAMES;
                this.left[at] = frames[i++] * gain;
                this.right[at] = frames[i++] * gain;
            }
        }

        /** @param {number} wanted @param {boolean} isMuted */
        take(wanted, isMuted) {
            if (!isMuted && !this.needed && this.count < wanted + SPARE_FRAMES) {
                this.missingFrames += wanted;
                this.needed = this.request + 2 * VIDEO_FRAME;
            }
            if (this.count >= Math.max(this.needed, wanted + SPARE_FRAMES)) this.needed = 0;
            if (isMuted) this.flush();
            if (this.needed)
                return {
                    stereo: true,
                    buffer0: SILENCE,
                    buffer1: SILENCE,
                    bufferSize: RING_FRAMES,
                    start: 0,
                };
            const { left, right, start } = this;
            this.start = (start + wanted) % RING_FRAMES;
            this.count -= wanted;
            return { stereo: true, buffer0: left, buffer1: right, bufferSize: RING_FRAMES, start };
        }
    }
    const SILENCE = new Float32Array(RING_FRAMES);

    /** @param {string} text */
    function complain(text) {
        console.error(`MoonSound: ${text}`);
        const box = document.createElement("div");
        box.setAttribute("role", "alert");
        box.textContent = `MoonSound: ${text} (click to close)`;
        box.style.cssText =
            "position:fixed;inset:0 0 auto;z-index:2147483647;padding:1em;background:#b3202a;" +
            "color:#fff;font:16px sans-serif";
        box.onclick = () => box.remove();
        document.documentElement.append(box);
    }

    /**
     * The one device that WebMSX sees, also after it has loaded a state.
     * @param {import("./moonsound.js").Cartridge} cartridge @param {Ring} ring
     */
    function makeDevice(cartridge, ring) {
        let now = 0;
        let pulse = TICKS_PER_PULSE.NTSC;
        let nextChange = Infinity;
        /** @type {WebMsxMachine | null} */
        let machine = null;

        function followInterrupt() {
            machine?.cpu.setINTChannel(OPL4_INTERRUPT, !cartridge.irq(now));
            nextChange = cartridge.nextIrqChange(now);
        }
        function followStandard() {
            if (machine) pulse = TICKS_PER_PULSE[machine.vdp.getDesiredVideoPulldown().standard];
        }
        function reset() {
            cartridge.reset(now);
            followInterrupt();
        }
        /** @param {number} address */
        function input(address) {
            const value = cartridge.read(now, address & 255);
            followInterrupt();
            return value;
        }
        /** @param {number} value @param {number} address */
        function output(value, address) {
            cartridge.write(now, address & 255, value);
            followInterrupt();
        }

        const signal = {
            name: "MoonSound",
            getSampleRate: () => RATE,
            audioClockPulse() {
                now += pulse;
                if (now >= nextChange) followInterrupt();
            },
            audioFinishFrame() {
                ring.add(cartridge.pull(now));
                followStandard();
            },
            retrieveSamples: ring.take.bind(ring),
            setAudioMonitorBufferSize: (/** @type {number} */ size) => (ring.request = size),
            flush: () => ring.flush(),
            setFps: followStandard,
        };

        /** @param {WebMsxMachine} to @param {"connect" | "disconnect"} verb */
        function wire(to, verb) {
            machine = verb === "connect" ? to : null;
            for (const port of cartridge.ports) {
                to.bus[`${verb}InputDevice`](port, input);
                to.bus[`${verb}OutputDevice`](port, output);
            }
            to.getAudioSocket()[`${verb}AudioSignal`](signal);
            to.cpu.setINTChannel(OPL4_INTERRUPT, true);
            followStandard();
            followInterrupt();
        }

        const device = Object.assign(Object.create(wmsx.Slot.base), {
            rom: new wmsx.ROM("MoonSound", [], { n: "MoonSound", l: "MoonSound" }),
            connect: (/** @type {WebMsxMachine} */ to) => wire(to, "connect"),
            disconnect: (/** @type {WebMsxMachine} */ from) => wire(from, "disconnect"),
            powerOn: reset,
            reset,
            saveState: () => ({
                f: FORMAT,
                state: wmsx.Util.compressInt8BitArrayToStringBase64(cartridge.save(now)),
            }),
            /** @param {{state: string}} saved */
            loadState({ state }) {
                try {
                    now = cartridge.load(
                        Uint8Array.from(wmsx.Util.uncompressStringBase64ToInt8BitArray(state)),
                    );
                } catch (error) {
                    complain(`it starts afresh, because ${/** @type {Error} */ (error).message}`);
                    cartridge.reset(now);
                }
                ring.flush();
                followInterrupt();
            },
        });
        device.format = {
            name: FORMAT,
            desc: "MoonSound",
            priority: 1507,
            internal: true,
            priorityForRom: () => null,
            /** @param {{state: string}} saved */
            recreateFromSaveState(saved) {
                device.loadState(saved);
                return device;
            },
        };
        return device;
    }

    /** @param {string} path Such as "wmsx.Slot.base". */
    const exists = (path) =>
        path.split(".").reduce((/** @type {any} */ owner, name) => owner?.[name], globalThis) !==
        undefined;

    /** @param {string[]} paths */
    function need(paths) {
        const lacking = paths.filter((path) => !exists(path));
        if (lacking.length)
            throw new Error(
                `this WebMSX lacks ${lacking.join(", ")}; version 6.0 is known to work`,
            );
    }

    /** @param {() => unknown} isReady @param {number} [mostMs] */
    async function until(isReady, mostMs = Infinity) {
        for (let waited = 0; !isReady() && waited < mostMs; waited += 20)
            await new Promise((resolve) => setTimeout(resolve, 20));
    }

    async function loadCartridge() {
        const { sram = DEFAULT_SRAM, rom: romUrl } = script.dataset;
        /** @type {typeof import("./moonsound.js")} */
        const { createCartridge } = await import(new URL("moonsound.js", script.src).href);
        const response = romUrl ? await fetch(romUrl) : null;
        if (response && !response.ok)
            throw new Error(`${romUrl}: cannot read it: the server says ${response.status}`);
        const rom = await response?.arrayBuffer();
        return createCartridge({ tickRate: TICK_RATE, sram: Number(sram), rom });
    }

    async function insert() {
        const cartridge = await loadCartridge();
        await until(() => exists("WMSX") && exists("wmsx"), WAIT_FOR_WEBMSX_MS);
        if (!exists("WMSX")) throw new Error("there is no WebMSX on this page");
        need([
            "wmsx.Slot.base",
            "wmsx.SlotFormats",
            "wmsx.ROM",
            "wmsx.Util.compressInt8BitArrayToStringBase64",
            "wmsx.Util.uncompressStringBase64ToInt8BitArray",
        ]);
        const ring = new Ring();
        const device = makeDevice(cartridge, ring);
        wmsx.SlotFormats[FORMAT] = device.format;

        await until(() => WMSX.room);
        need(
            [
                "powerIsOn",
                "reset",
                "getSlotSocket",
                "getAudioSocket",
                "cpu.setINTChannel",
                "bus.connectInputDevice",
                "bus.connectOutputDevice",
                "vdp.getDesiredVideoPulldown",
            ].map((path) => `WMSX.room.machine.${path}`),
        );
        const machine = /** @type {WebMsxMachine} */ (WMSX.room?.machine);
        await until(() => machine.powerIsOn);
        machine.getSlotSocket().insertSlot(device, OPL4_SLOT, true, true);
        machine.reset(); // so that the MSX's program finds it
        return ring;
    }

    if (!window.moonsoundInWebMsx) {
        window.moonsoundInWebMsx = insert();
        window.moonsoundInWebMsx.catch((error) => {
            window.moonsoundInWebMsx = undefined;
            complain(error.message);
        });
    }
})();
