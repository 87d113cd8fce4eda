// The module in Node, against the reference vectors and the command.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { bytesOf, command, peakOf, pitchOf, scratch, site, source } from "./browser.js";

const { check, createCartridge, openPlayer, render, unpack } = await import(
    join(site, "moonsound.mjs")
);
const vectors = join(source, "tests/vectors");
const sunrise = join(source, "examples/moonblaster/sunrise.mwm");
const filesIn = (folder) =>
    new Map(readdirSync(folder).map((n) => [n, readFileSync(join(folder, n))]));
const text = (lines) => Buffer.from(lines);

function assertAsCommand(frames, values, cwd) {
    const { stdout } = command(["render", "-o", "-", ...values], cwd);
    assert.ok(stdout.length > 0 && stdout.equals(bytesOf(frames)), `${values} differs`);
}

test("every chip vector is exact, in its tap and in the mix", async () => {
    let taps = 0;
    for (const chip of ["opl4", "opn2c", "opnb"]) {
        const folder = join(vectors, chip);
        const files = filesIn(folder);
        for (const [name, bytes] of [...files].filter(([each]) => each.endsWith(".trace"))) {
            const onMessage = (message) => assert.notEqual(message.kind, "failure", message.text);
            const frames = await render(bytes, { name, files, onMessage });
            if (frames.length) assertAsCommand(frames, [name], folder);
        }
        for (const line of files.get("streams.sha256").toString().trim().split("\n")) {
            const [hash, stem, tap] = line.split(/[ .]+/);
            const frames = await render(files.get(`${stem}.trace`), {
                files,
                tap,
                kernels: "wasm",
            });
            assert.equal(createHash("sha256").update(frames).digest("hex"), hash, line);
            taps++;
        }
    }
    assert.equal(taps, 58);
});

test("BASIC vectors print what they should, and songs find their kits", async () => {
    const programs = filesIn(join(vectors, "basic"));
    const outputs = [...programs.keys()].filter((name) => name.endsWith(".out"));
    assert.ok(outputs.length > 30);
    for (const name of outputs) {
        let printed = "";
        await check(programs.get(name.replace(/out$/, "bas")), {
            onPrint: (more) => (printed += more),
        });
        assert.equal(printed, programs.get(name).toString(), name);
    }
    const folder = join(vectors, "moonblaster");
    const { files, songs } = await unpack(filesIn(folder));
    assert.equal(songs.length, 31);
    for (const name of songs)
        assertAsCommand(
            await render(files.get(name), { name, files, seconds: 4 }),
            [name, "--seconds", "4"],
            folder,
        );
});

test("the options are the command's flags", async () => {
    const options = { loops: 2, volume: -3, mute: ["wave1", "wave3-4"], sram: 512 };
    assertAsCommand(await render(readFileSync(sunrise), options), [
        sunrise,
        "--loops",
        "2",
        "--volume",
        "-3",
        "--mute",
        "wave1,wave3-4",
        "--sram",
        "512",
    ]);
    const program = join(source, "examples/basic/romtone.bas");
    const rom = join(vectors, "opl4/test.rom.gz");
    assertAsCommand(await render(readFileSync(program), { rom: readFileSync(rom) }), [
        program,
        "--rom",
        rom,
    ]);
    await assert.rejects(render(text("wait 1s"), { loops: 0 }), /loops takes a whole number/);
    await assert.rejects(render(text("wait 1s"), { mute: "tuba" }), /tuba/);
});

const NOTE = [0x23, 0x21, 0x63, 0xf0, 0xa0, 0x46, 0xb0, 0x32];
const noteTrace = NOTE.map((byte, i) => `out ${i % 2 ? "C5" : "C4"} ${byte.toString(16)}\n`).join(
    "",
);
const leftOf = (frames) => frames.filter((_, i) => i % 2 === 0);

test("another rate or crystal keeps the pitch and the length", async () => {
    for (const [rate, crystal, hertz] of [
        [48000, 33868800, 440],
        [8000, 33868800, 440],
        [44100, 25401600, 330],
    ]) {
        const left = leftOf(
            await render(text(`${noteTrace}wait 2s`), { rate, options: { crystal } }),
        );
        assert.ok(Math.abs(left.length - 2 * rate) <= 1, `${left.length} frames`);
        assert.ok(Math.abs(pitchOf(left.subarray(rate), rate) - hertz) < 0.5);
        assert.ok(Math.abs(peakOf(left.subarray(rate, -200)) - 1532) < 20);
    }
});

test("gzip and zip, as people have them", async () => {
    command(["render", sunrise, "-o", "a.vgm"]);
    const vgm = readFileSync(join(scratch, "a.vgm"));
    const packed = gzipSync(vgm);
    const expected = await render(vgm, { seconds: 2 });
    assert.ok(peakOf(expected) > 500);
    const twoMembers = [
        gzipSync(vgm.subarray(0, 999)),
        gzipSync(vgm.subarray(999)),
        Buffer.alloc(77),
    ];
    for (const bytes of [packed, Buffer.concat(twoMembers)])
        assert.deepEqual(await render(bytes, { seconds: 2 }), expected);

    execFileSync("zip", ["-qj", "a.zip", "a.vgm", join(vectors, "moonblaster/W16.MWM")], {
        cwd: scratch,
    });
    execFileSync("zip", ["-qj0", "a.zip", join(vectors, "moonblaster/W16.MWK")], { cwd: scratch });
    const zip = readFileSync(join(scratch, "a.zip"));
    const { files, songs } = await unpack({ "a.zip": zip });
    assert.deepEqual(songs, ["a.zip/a.vgm", "a.zip/W16.MWM"]);
    for (const name of songs)
        assertAsCommand(await render(files.get(name), { name, files, seconds: 2 }), [
            name,
            "--seconds",
            "2",
        ]);

    // Damage anywhere gives an Error in place of a file, never wrong bytes or a crash.
    for (let at = 4; at < zip.length; at += at > zip.length - 300 ? 5 : 997) {
        const damaged = Buffer.from(zip).fill(zip[at] ^ 0x95, at, at + 1);
        for (const [name, file] of (await unpack({ "a.zip": damaged })).files)
            if (!(file instanceof Error) && files.has(name))
                assert.deepEqual(file, files.get(name));
    }
    assert.match(
        (await unpack({ "b.zip": zip.subarray(0, 500) })).files.get("b.zip").message,
        /cut short/,
    );
});

test("a bad file gets the command's message, and so does a warning", async () => {
    const bad = {
        "cut.mwm": readFileSync(sunrise).subarray(0, 100),
        "cut.vgz": gzipSync(text(`Vgm ${"\0".repeat(300)}`)).subarray(0, 14),
        "bad.trace": text("out C4 01\nblink 2\n"),
        "picture.png": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 1, 2]),
    };
    for (const [name, bytes] of Object.entries(bad)) {
        writeFileSync(join(scratch, name), bytes);
        const message = command(["run", name]).stderr.toString().trim();
        await assert.rejects(render(bytes, { name }), { name: "MoonsoundError", message });
    }
    const program = text("10 OUT &H7E,2\n20 OUT &H7F,0\n30 GOTO 99\n");
    writeFileSync(join(scratch, "w.bas"), program);
    const found = await check(program, { name: "w.bas" });
    assert.equal(
        found.map((each) => `${each.text}\n`).join(""),
        command(["check", "w.bas"]).stderr.toString(),
    );
    assert.deepEqual(
        found.slice(0, 2).map((each) => each.line),
        [30, 10],
    );
});

test("an endless program gives control back", async () => {
    const player = await openPlayer(text("10 GOTO 10"));
    for (let i = 0; i < 5; i++) player.step();
    assert.ok(!player.done && player.seconds > 0);
    player.stop();
    assert.ok(player.done);
    await assert.rejects(render(text("10 GOTO 10"), { signal: AbortSignal.timeout(50) }), {
        name: "TimeoutError",
    });
});

test("the cartridge: sound, interrupt and states", async () => {
    const cartridge = await createCartridge({ tickRate: 1e6 });
    assert.deepEqual([...cartridge.ports].sort(), [0x7e, 0x7f, 0xc4, 0xc5, 0xc6, 0xc7]);
    assert.equal(cartridge.nextIrqChange(0), Infinity);
    [...NOTE, 2, 0, 4, 1].forEach((byte, i) => cartridge.write(10 * i, i % 2 ? 0xc5 : 0xc4, byte));
    const due = cartridge.nextIrqChange(200);
    assert.ok(due > 20000 && due < 21000 && !cartridge.irq(due - 1) && cartridge.irq(due));
    assert.equal(cartridge.read(due, 0xc4) & 0xc0, 0xc0);
    assert.equal(cartridge.pull(1e5).length, 2 * 4410);
    const state = cartridge.save(1e5);
    const after = cartridge.pull(1e6);
    assert.ok(Math.abs(pitchOf(leftOf(after)) - 440) < 0.5);
    assert.throws(() => cartridge.load(state.subarray(1)), { name: "MoonsoundError" });
    assert.equal(cartridge.load(state), 1e5);
    assert.deepEqual(cartridge.pull(1e6), after);
    await assert.rejects(createCartridge({ sram: 3 }), /SRAM/);

    const native = gunzipSync(readFileSync(join(source, "tests/plugin/opn2c-v1.state.gz")));
    assert.ok((await createCartridge({ device: "opn2c" })).load(native) > 0);
});

test("the package is small, and runs and has its types outside the checkout", () => {
    const size = (name) => gzipSync(readFileSync(join(site, name))).length;
    assert.ok(size("moonsound.wasm") + size("moonsound.mjs") < 250000);
    const cwd = join(scratch, "user");
    mkdirSync(cwd);
    const run = (program, ...values) =>
        execFileSync(program, values, { cwd, encoding: "utf8" }).trim();
    writeFileSync(join(cwd, "package.json"), "{}");
    run("npm", "install", "--offline", "--no-audit", run("npm", "pack", "--silent", site));
    writeFileSync(
        join(cwd, "use.mts"),
        `import { render } from "moonsound";
        const frames: Int16Array = await render(new TextEncoder().encode("wait 1s"), { loops: 1 });
        // @ts-expect-error
        () => render(frames, { loops: "twice" });
        console.log(frames.length);`,
    );
    run("tsc", "--strict", "--target", "es2022", "--module", "node16", "use.mts");
    assert.equal(run("node", "use.mjs"), "88200");
});
