/**
 * The MoonSound for browsers and Node: moonsound.wasm behind a small interface.
 * SPDX-License-Identifier: MIT
 */

/** @typedef {ArrayBuffer | ArrayBufferView} Bytes */

/**
 * A file that goes with a program. An Error in place of its bytes says why it cannot be read.
 * @typedef {Map<string, Bytes | Error> | Record<string, Bytes | Error>} Files
 */

/**
 * @typedef {object} Message
 * @property {"error" | "failure" | "warning" | "remark" | "notice"} kind A failure is a BASIC
 *     error or a trace's wrong read. An error means that the file cannot be used.
 * @property {number} line In a BASIC program its line number. 0 for none.
 * @property {string} text As the command prints it, with the file's name. Show it as plain text.
 */

/**
 * Most of these are the command's flags.
 * @typedef {object} Options
 * @property {string} [name] The program's name, for messages and to find its kit.
 * @property {Files} [files] The files beside it, such as kits, and ROMs that a trace names.
 * @property {Bytes} [kit] The sample kit of a MoonBlaster song.
 * @property {Bytes} [rom] The MoonSound's ROM, even if the program names another.
 * @property {Bytes} [defaultRom] Its ROM if the program names none. Else it is the free ROM.
 * @property {number} [sram] The size of the sample RAM in KiB.
 * @property {string | string[]} [device] The only devices on the bus.
 * @property {Record<string, string | number>} [options] For each device that takes them.
 * @property {"mix" | "fm" | "wave" | "ssg"} [tap]
 * @property {"portable" | "wasm"} [kernels]
 * @property {number} [rate] In Hz.
 * @property {number} [seconds] Stop after this much emulated time.
 * @property {number} [loops] Play the song's loop this often, then fade.
 * @property {number} [volume] In decibels.
 * @property {string | string[]} [mute] Voices, such as "wave7-12".
 * @property {string | string[]} [solo]
 * @property {string | string[]} [allow] Tags of warnings to leave out.
 * @property {string} [keys] What is typed for INPUT and INKEY$.
 * @property {boolean} [warnings] Whether a Player looks for warnings.
 * @property {(text: string) => void} [onPrint] Gets what the program prints.
 * @property {(message: Message) => void} [onMessage] Gets failures and notices.
 * @property {AbortSignal} [signal] Stops render or check.
 */

/**
 * @typedef {object} Voice
 * @property {string} name Such as "fm3".
 * @property {number} level From 0 at -60 dB to 1.
 * @property {number} key In semitones, where A4 is 105. It is 0 while the key is off.
 * @property {string} note Such as "C#4", or empty.
 * @property {string} instrument Such as "grand piano" for a tone of the ROM, or empty.
 */

/**
 * @typedef {object} CartridgeOptions
 * @property {"moonsound" | "opn2c" | "opnb"} [device]
 * @property {number} [tickRate] Your ticks in a second. The default is the chip's clock.
 * @property {number} [sram] The size of the sample RAM in KiB. The default is 128.
 * @property {Bytes | null} [rom] The MoonSound's. The default is the free ROM, and null is none.
 * @property {Record<string, Bytes>} [roms] By key, such as the "rom-a" of opnb.
 * @property {Record<string, string | number>} [options]
 */

/** A file or an option that cannot be used. Its message is the command's. */
export class MoonsoundError extends Error {
    /** @param {string} message @param {number} [line] */
    constructor(message, line = 0) {
        super(message);
        this.name = "MoonsoundError";
        this.line = line;
    }
}

// --- The files beside this one

/** @param {string} name @returns {Promise<Uint8Array>} */
async function readBeside(name) {
    const url = new URL(name, import.meta.url);
    try {
        if (url.protocol === "file:") {
            const forNode = "node:fs/promises"; // in a variable, so that bundlers leave it alone
            return await (await import(forNode)).readFile(url);
        }
        const response = await fetch(url);
        if (!response.ok) throw new Error(`the server says ${response.status}`);
        return new Uint8Array(await response.arrayBuffer());
    } catch (cause) {
        throw new MoonsoundError(`${url}: cannot read it: ${/** @type {Error} */ (cause).message}`);
    }
}

/**
 * Remembers the result, but not a failure.
 * @template T @param {() => Promise<T>} make @returns {() => Promise<T>}
 */
function once(make) {
    /** @type {Promise<T> | null} */
    let result = null;
    return () =>
        (result ??= make().catch((error) => {
            result = null;
            throw error;
        }));
}

const compiled = once(async () => {
    const code = await readBeside("moonsound.wasm");
    return WebAssembly.compile(code).catch((cause) => {
        throw new MoonsoundError(`moonsound.wasm needs WebAssembly with SIMD: ${cause.message}`);
    });
});
const freeRom = once(() => readBeside("moonsound-free.rom"));

// --- An instance of the module. module/host.h describes the calls that it makes.

/** @param {Bytes} bytes @returns {Uint8Array} */
function asBytes(bytes) {
    if (ArrayBuffer.isView(bytes))
        return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    if (typeof bytes?.byteLength === "number") return new Uint8Array(bytes);
    throw new TypeError("bytes must be a Uint8Array or an ArrayBuffer");
}

/** @template T @param {Map<string, T> | Record<string, T>} table @returns {[string, T][]} */
const entriesOf = (table) => (table instanceof Map ? [...table] : Object.entries(table));

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const NO_SYSTEM_CALL = 52;

class Instance {
    /** @type {Map<string, Bytes | Error>} */
    files = new Map();
    /** @type {Record<string, (...values: number[]) => number>} */
    call = {};
    memory = new WebAssembly.Memory({ initial: 0 });

    /** @param {Record<string, (...values: number[]) => number | boolean | void>} [hooks] */
    async start(hooks = {}) {
        const module = await compiled();
        /** @param {number} name */
        const file = (name) => asBytes(/** @type {Bytes} */ (this.files.get(this.text(name))));
        /** @type {typeof hooks} */
        const host = {
            host_file_size: (name) => file(name).length,
            host_file_copy: (name, to) => this.bytes().set(file(name), to >>> 0),
            ...hooks,
        };
        /** @type {Record<string, typeof hooks>} */
        const imports = {};
        // The rest are the C library's files, and the hooks of other jobs. None is ever called.
        for (const { module: from, name } of WebAssembly.Module.imports(module))
            (imports[from] ??= {})[name] = host[name] ?? (() => NO_SYSTEM_CALL);
        const { exports } = await WebAssembly.instantiate(module, imports);
        this.call = /** @type {Instance["call"]} */ (exports);
        this.memory = /** @type {WebAssembly.Memory} */ (exports.memory);
        this.call._initialize();
        return this;
    }

    /**
     * A view that lasts until the next call.
     * @param {number} [at] @param {number} [size]
     */
    bytes(at = 0, size) {
        return new Uint8Array(this.memory.buffer, at >>> 0, size);
    }

    /** @param {number} at */
    text(at) {
        const rest = this.bytes(at);
        return decoder.decode(rest.subarray(0, rest.indexOf(0)));
    }

    /**
     * A copy of so many frames.
     * @param {number} at @param {number} count
     */
    frames(at, count) {
        return new Int16Array(this.memory.buffer, at >>> 0, 2 * count).slice();
    }

    /** @param {number} size */
    allocate(size) {
        return this.require(size < 2 ** 31 ? this.call.allocate(size) : this.call.allocate(-1));
    }

    /**
     * Copies text or bytes into the module.
     * @param {string | Uint8Array} data
     */
    put(data) {
        const bytes = typeof data === "string" ? encoder.encode(data) : data;
        const at = this.allocate(bytes.length + 1);
        this.bytes(at).set(bytes);
        return at;
    }

    /** @param {number} result @param {string} [name] The file to blame if it is 0. */
    require(result, name) {
        if (result) return result;
        throw new MoonsoundError((name ? `${name}: ` : "") + this.text(this.call.last_error()));
    }

    /** @param {Map<string, Bytes | Error>} files */
    setFiles(files) {
        for (const [name, file] of files) {
            const at = this.put(name);
            this.files.set(this.text(at), file);
            this.require(
                this.call.add_file(at, file instanceof Error ? this.put(file.message) : 0),
            );
        }
        this.require(this.call.list_songs());
    }
}

/** @param {Int16Array[]} parts */
function join(parts) {
    if (parts.length === 1) return parts[0];
    const whole = new Int16Array(parts.reduce((sum, part) => sum + part.length, 0));
    let at = 0;
    for (const part of parts) {
        whole.set(part, at);
        at += part.length;
    }
    return whole;
}

/**
 * @param {string} name @param {number | undefined} value
 * @param {number} least @param {number} most @param {boolean} [isWhole]
 */
function within(name, value, least, most, isWhole = false) {
    if (value === undefined) return 0;
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return +value;
    const kind = isWhole ? "whole number" : "number";
    throw new MoonsoundError(`${name} takes a ${kind}, ${least} to ${most}, not '${value}'`);
}

// --- Programs

const Mode = { SILENT: 0, RENDER: 1, LIVE: 2 };
const Asyncify = { UNWINDING: 1, REWINDING: 2, STACK_SIZE: 1 << 18 };
const NO_KEY = -1;
const NO_MORE_KEYS = -2;
const LONGEST_STEP_MS = 30;

const letOthersRun = () => new Promise((resolve) => setTimeout(resolve));

/** A running song, BASIC program or trace. Get one from openPlayer. */
export class Player {
    /** Frames in a second. */
    rate = 0;
    /**
     * In seconds, or null if it is not known.
     * @type {number | null}
     */
    length = null;
    /**
     * The same without repeats and the fade.
     * @type {number | null}
     */
    onePass = null;
    /** The seconds at the end of a pass that can repeat, or 0. */
    loop = 0;
    /** From the song's tags, or empty. */
    title = "";
    isBasic = false;
    /** Whether the program has ended. */
    done = false;

    #module = new Instance();
    #name = "";
    #mode = Mode.LIVE;
    #stack = 0;
    #stepEnd = 0;
    #isOpen = false;
    #isStopped = false;
    #resume = () => 0;
    /** @type {Int16Array[]} */
    #frames = [];
    /** @type {number[]} */
    #keys = [];
    /** @type {Voice[]} */
    #voices = [];
    /** @type {Message[]} */
    #warnings = [];
    /**
     * What is thrown if the program ends now.
     * @type {Message | null}
     */
    #fault = null;

    /** @internal @param {Bytes} bytes @param {Options} options @param {number} mode */
    static async open(bytes, options, mode) {
        const player = new Player();
        player.#name = options.name || "program";
        player.#mode = mode;
        await player.#module.start(player.#hooks(options));
        await player.#configure(bytes, options);
        for (player.step(); !player.#isOpen && !player.done; player.step()) {
            await letOthersRun();
            options.signal?.throwIfAborted();
        }
        return player;
    }

    /** @param {Options} options @returns {Parameters<Instance["start"]>[0]} */
    #hooks(options) {
        const module = this.#module;
        const printed = new TextDecoder();
        return {
            host_opened: (rate, length, onePass, loop, title, isBasic) => {
                Object.assign(this, { rate, loop, title: module.text(title), isBasic: !!isBasic });
                this.length = length < 0 ? null : length;
                this.onePass = onePass < 0 ? null : onePass;
                this.#isOpen = true;
                this.#stepEnd = 0;
            },
            host_frames: (at, count) => {
                this.#frames.push(module.frames(at, count));
                if (this.#mode === Mode.LIVE) this.#stepEnd = 0;
            },
            host_print: (at, size) =>
                options.onPrint?.(printed.decode(module.bytes(at, size), { stream: true })),
            host_message: (kindAt, line, textAt, placed) => {
                const kind = /** @type {Message["kind"]} */ (module.text(kindAt));
                const place = placed ? "" : line ? `${line}: ` : " ";
                const message = {
                    kind,
                    line,
                    text: `${this.#name}:${place}${module.text(textAt)}`,
                };
                if (placed) this.#warnings.push(message);
                else if (kind === "error" || (kind === "failure" && !this.#isOpen))
                    this.#fault = message;
                else options.onMessage?.(message);
            },
            host_voice: (name, level, key, note, instrument) => {
                this.#voices.push({
                    name: module.text(name),
                    level,
                    key,
                    note: module.text(note),
                    instrument: module.text(instrument),
                });
            },
            host_next_key: () =>
                this.#keys.shift() ?? (this.#mode === Mode.LIVE ? NO_KEY : NO_MORE_KEYS),
            host_pause: () => {
                if (module.call.asyncify_get_state() === Asyncify.REWINDING)
                    module.call.asyncify_stop_rewind();
                else if (performance.now() >= this.#stepEnd)
                    module.call.asyncify_start_unwind(this.#stack);
                return !this.#isStopped;
            },
        };
    }

    /** @param {Bytes} bytes @param {Options} options */
    async #configure(bytes, options) {
        const module = this.#module;
        const { call } = module;
        /** @param {string} flag @param {unknown} values */
        const set = (flag, values) => {
            for (const value of [values ?? []].flat())
                module.require(call.set_flag(module.put(flag), module.put(String(value))));
        };
        for (const [key, value] of Object.entries(options.options ?? {}))
            set("option", `${key}=${value}`);
        for (const flag of ["device", "sram", "kernels", "tap", "mute", "solo", "allow"])
            set(flag, options[/** @type {keyof Options} */ (flag)]);
        if (options.seconds !== undefined)
            set("seconds", within("seconds", options.seconds, 0, 1e9).toFixed(9));
        call.set_numbers(
            within("rate", options.rate, 1000, 768000, true),
            within("loops", options.loops, 1, 10000, true),
            within("volume", options.volume, -60, 60),
        );

        const files = new Map(entriesOf(options.files ?? {}));
        if (!(files.get(this.#name) instanceof Error)) files.set(this.#name, asBytes(bytes));
        if (options.kit) files.set("the kit", asBytes(options.kit));
        if (options.rom) {
            files.set("the ROM", asBytes(options.rom));
            set("rom", "the ROM");
        } else {
            const rom = asBytes(options.defaultRom ?? (await freeRom()));
            call.set_usual_rom(module.put(rom), rom.length, +!options.defaultRom);
        }
        module.setFiles(files);
        this.type(options.keys ?? "");

        // Asyncify's record starts with the two ends of its room.
        this.#stack = module.allocate(Asyncify.STACK_SIZE);
        const ends = [this.#stack + 8, this.#stack + Asyncify.STACK_SIZE];
        new Int32Array(module.memory.buffer, this.#stack >>> 0).set(ends);
        const name = module.put(this.#name);
        const kit = options.kit ? module.put("the kit") : 0;
        const play = () => call.play(name, kit, this.#mode, +!!options.warnings);
        this.#resume = () => {
            this.#resume = () => {
                call.asyncify_start_rewind(this.#stack);
                return play();
            };
            return play();
        };
    }

    /**
     * Runs on for about 50 ms of sound, and never for long, whatever the program does.
     * @returns {Int16Array} Left, right, left... It may be empty.
     */
    step() {
        if (this.done) return new Int16Array();
        const { call } = this.#module;
        this.#stepEnd = performance.now() + LONGEST_STEP_MS;
        this.done = true; // also if a callback throws
        this.#resume();
        this.done = call.asyncify_get_state() !== Asyncify.UNWINDING;
        if (!this.done) call.asyncify_stop_unwind();
        if (this.done && this.#fault) throw new MoonsoundError(this.#fault.text, this.#fault.line);
        return join(this.#frames.splice(0));
    }

    /** Ends the program, so that its last accesses are judged for warnings. */
    stop() {
        this.#isStopped = true;
        while (!this.done) this.step();
    }

    /** The emulated time in seconds. */
    get seconds() {
        return this.#module.call.seconds_played();
    }

    /**
     * The steps are empty until this time. To go back, open the song again.
     * @param {number} seconds
     */
    skipTo(seconds) {
        this.#module.call.skip_to(within("seconds", seconds, 0, 1e9));
    }

    /**
     * Keys for INPUT and INKEY$.
     * @param {string} text
     */
    type(text) {
        for (const byte of encoder.encode(text.replace(/\r?\n/g, "\r"))) this.#keys.push(byte);
    }

    /** @returns {Voice[]} */
    voices() {
        this.#module.call.tell_voices();
        return this.#voices.splice(0);
    }

    /**
     * Silences exactly these voices.
     * @param {string[]} names As voices() gives them.
     */
    mute(names) {
        const module = this.#module;
        const at = module.put(Uint8Array.from(this.voices(), ({ name }) => +names.includes(name)));
        module.call.mute_voices(at);
        module.call.release(at);
    }

    /**
     * Those so far, if the option `warnings` is set.
     * @returns {Message[]}
     */
    warnings() {
        this.#module.call.tell_warnings();
        return this.#warnings.splice(0);
    }
}

/**
 * Opens a song, a BASIC program or a trace, to be played step by step.
 * @param {Bytes} bytes @param {Options} [options] @returns {Promise<Player>}
 */
export function openPlayer(bytes, options = {}) {
    return Player.open(bytes, options, Mode.LIVE);
}

/** @param {Player} player @param {AbortSignal} [signal] */
async function runToEnd(player, signal) {
    const parts = [player.step()];
    while (!player.done) {
        await letOthersRun();
        signal?.throwIfAborted();
        parts.push(player.step());
    }
    return join(parts);
}

/**
 * The sound that `moonsound render FILE -o -` gives: left, right, left... at 44,100 Hz.
 * @param {Bytes} bytes @param {Options} [options] @returns {Promise<Int16Array>}
 */
export async function render(bytes, options = {}) {
    return runToEnd(await Player.open(bytes, options, Mode.RENDER), options.signal);
}

/**
 * What `moonsound check` says. Give `seconds` for a program that may never end.
 * @param {Bytes} bytes @param {Options} [options] @returns {Promise<Message[]>}
 */
export async function check(bytes, options = {}) {
    /** @type {Message[]} */
    const messages = [];
    const watched = { ...options, warnings: true, onMessage: messages.push.bind(messages) };
    const player = await Player.open(bytes, watched, Mode.SILENT);
    await runToEnd(player, options.signal);
    return [...messages, ...player.warnings()];
}

/**
 * Replaces each zip and disk image by its files, named as in "pack.zip/SONG.MWM". One that cannot
 * be opened becomes an Error. `songs` has the names of the songs, in the order of playing.
 * @param {Files} given
 * @returns {Promise<{files: Map<string, Bytes | Error>, songs: string[]}>}
 */
export async function unpack(given) {
    /** @type {Map<string, Bytes | Error>} */
    const files = new Map();
    let container = "";
    const module = new Instance();
    const { call } = await module.start({
        host_unpacked: (name, at, size, flaw) => {
            const file = flaw ? new Error(module.text(flaw)) : module.bytes(at, size).slice();
            files.set(`${container}/${module.text(name)}`, file);
        },
    });
    for (const [name, file] of entriesOf(given)) {
        const bytes = file instanceof Error ? new Uint8Array() : asBytes(file);
        const [nameAt, at] = [module.put(name), module.put(bytes)];
        container = name;
        if (file instanceof Error || !call.is_container(nameAt, at, bytes.length))
            files.set(name, file);
        else if (!call.unpack_container(nameAt, at, bytes.length))
            files.set(name, new Error(module.text(call.last_error())));
        call.release(at);
    }
    module.setFiles(files);
    const songs = [];
    for (let name; (name = call.song_name(songs.length));) songs.push(module.text(name));
    return { files, songs };
}

// --- The cartridge by itself

const PULL_FRAMES = 4096;

/** For an emulator. Each `now` is your count of ticks since power-on. Get one from createCartridge. */
export class Cartridge {
    /**
     * The ports that it decodes.
     * @type {number[]}
     */
    ports = [];
    tickRate = 0;

    #module = new Instance();
    #room = 0;

    /** @internal @param {CartridgeOptions} options */
    static async create({ device = "moonsound", tickRate, sram, rom, roms, options }) {
        const cartridge = new Cartridge();
        const module = await cartridge.#module.start();
        const { call } = module;
        for (const [key, value] of Object.entries({ sram, ...options }))
            if (value !== undefined)
                module.require(call.cartridge_add_option(module.put(key), module.put(`${value}`)));
        if (rom === undefined && device === "moonsound" && !roms?.rom) rom = await freeRom();
        for (const [key, image] of Object.entries({ rom, ...roms })) {
            const bytes = image && asBytes(image);
            if (bytes)
                module.require(
                    call.cartridge_add_rom(module.put(key), module.put(bytes), bytes.length),
                );
        }
        const rate = within("tickRate", tickRate, 1, 1e10, true);
        cartridge.tickRate = module.require(call.cartridge_create(module.put(device), rate));
        for (let port; (port = call.cartridge_port(cartridge.ports.length)) >= 0;)
            cartridge.ports.push(port);
        cartridge.#room = module.allocate(Math.max(4 * PULL_FRAMES, call.cartridge_state_size()));
        return cartridge;
    }

    /**
     * An OUT.
     * @param {number} now @param {number} port @param {number} value
     */
    write(now, port, value) {
        this.#module.call.cartridge_write(ticks(now), port, value);
    }

    /**
     * An IN.
     * @param {number} now @param {number} port
     */
    read(now, port) {
        return this.#module.call.cartridge_read(ticks(now), port);
    }

    /**
     * Pulses the reset line. Time runs on, and sample RAM is kept.
     * @param {number} now
     */
    reset(now) {
        this.#module.call.cartridge_reset(ticks(now));
    }

    /**
     * Whether it asserts its interrupt line.
     * @param {number} now
     */
    irq(now) {
        return !!this.#module.call.cartridge_irq(ticks(now));
    }

    /**
     * When irq will change without an access, or Infinity.
     * @param {number} now
     */
    nextIrqChange(now) {
        const change = this.#module.call.cartridge_next_irq_change(ticks(now));
        return change < 0 ? Infinity : change;
    }

    /**
     * The new frames that are complete, at 44,100 Hz. Call it at least ten times an emulated second.
     * @param {number} now @returns {Int16Array} Left, right, left...
     */
    pull(now) {
        const parts = [];
        for (let count = PULL_FRAMES; count === PULL_FRAMES;) {
            count = this.#module.call.cartridge_pull(ticks(now), this.#room, PULL_FRAMES);
            parts.push(this.#module.frames(this.#room, count));
        }
        return join(parts);
    }

    /**
     * Its state, the same as the native plugin's.
     * @param {number} now @returns {Uint8Array}
     */
    save(now) {
        const size = this.#module.call.cartridge_save(ticks(now), this.#room);
        return this.#module.bytes(this.#room, size).slice();
    }

    /**
     * A refused state throws, and changes nothing.
     * @param {Bytes} state @returns {number} Its time.
     */
    load(state) {
        const module = this.#module;
        const bytes = asBytes(state);
        const at = module.put(bytes);
        const now = module.call.cartridge_load(at, bytes.length);
        module.call.release(at);
        module.require(+(now >= 0));
        return now;
    }
}

/** @param {number} now */
const ticks = (now) => within("now", now ?? NaN, 0, Number.MAX_SAFE_INTEGER);

/**
 * A cartridge that is powered on at tick 0.
 * @param {CartridgeOptions} [options] @returns {Promise<Cartridge>}
 */
export function createCartridge(options = {}) {
    return Cartridge.create(options);
}
