// The page in headless Chromium, with a tap on what goes to the speaker.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import {
    bytesOf,
    command,
    peakOf,
    pitchOf,
    scratch,
    site,
    source,
    startBrowser,
} from "./browser.js";

// Yamaha's ROM cannot be here, so the manifest names a made-up one.
const ownRom = Buffer.from(readFileSync(join(site, "moonsound-free.rom"))).fill(0, 0x1200);
const ownHash = createHash("sha256").update(ownRom).digest("hex");
const browser = await startBrowser({
    "/manifest.xml": readFileSync(join(site, "manifest.xml"), "utf8").replace(
        /(sha256=")\w+/,
        `$1${ownHash}`,
    ),
    "/tap.js": `registerProcessor("tap", class extends AudioWorkletProcessor {
        process([[left]]) { if (left) this.port.postMessage(left); return true; } });`,
});
after(browser.close);

function tapSpeaker() {
    window.heard = [];
    const { connect } = AudioNode.prototype;
    const { addModule } = Worklet.prototype;
    Worklet.prototype.addModule = async function (url) {
        await addModule.call(this, "/tap.js");
        return addModule.call(this, url);
    };
    AudioNode.prototype.connect = function (to) {
        const tap = new AudioWorkletNode(this.context, "tap");
        tap.port.onmessage = ({ data }) => window.heard.push(...data.map((each) => each * 32768));
        connect.call(connect.call(this, tap), to);
        return connect.call(this, to);
    };
}

let page;
async function open(hash = "", options = {}) {
    page = await browser.open(`/index.html${hash}`, options, tapSpeaker);
    await page.waitForFunction(() => document.getElementById("source").value);
}
afterEach(async () => {
    await page.context().close();
    assert.deepEqual(browser.problems.splice(0), []);
});

/** The next seconds of the left side. */
async function listen(seconds) {
    await page.evaluate(() => (window.heard = []));
    await page.waitForFunction((count) => window.heard.length >= count, seconds * 44100);
    return Int16Array.from(await page.evaluate(() => window.heard));
}
const shows = (selector, text) =>
    page.locator(selector).filter({ hasText: text }).first().waitFor();
const sunrise = join(source, "examples/moonblaster/sunrise.mwm");

async function run(program) {
    await page.fill("#source", program);
    await page.click("#run");
}
const NOTE =
    "10 FOR I=1 TO 4:READ R,V:OUT &HC4,R:OUT &HC5,V:NEXT\n20 DATA 35,33,99,240,160,70,176,50\n";

test("one click plays the command's samples; pause, seek, loop and the WAV file", async () => {
    await open();
    await page.click("#example");
    await shows("#time", "0:02 /");
    const raw = command(["render", sunrise, "-o", "-"]).stdout;
    const left = bytesOf(
        new Int16Array(raw.buffer, raw.byteOffset, raw.length / 2).filter((_, i) => i % 2 === 0),
    );
    // A busy machine may leave gaps, so it is enough that one stretch is found.
    const placeOf = (heard) => {
        const parts = [0, 1, 2, 3].map((n) => heard.subarray(n * 4000, (n + 1) * 4000));
        return (
            Math.max(
                ...parts.map((part) => (peakOf(part) > 100 ? left.indexOf(bytesOf(part)) : -1)),
            ) / 88200
        );
    };
    assert.ok(placeOf(await listen(0.5)) > 1);

    await page.click("#pause");
    await page.waitForTimeout(400);
    const count = await page.evaluate(() => window.heard.length);
    await page.waitForTimeout(300);
    assert.equal(await page.evaluate(() => window.heard.length), count);
    await page.click("#pause");

    await page.fill("#seek", "12");
    await shows("#time", "0:13 /");
    assert.ok(placeOf(await listen(0.5)) > 0);

    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#wav")]);
    assert.equal(download.suggestedFilename(), "sunrise.wav");
    command(["render", sunrise, "-o", "sunrise.wav"]);
    const wav = readFileSync(await download.path());
    assert.deepEqual(
        wav.subarray(8, 36),
        readFileSync(join(scratch, "sunrise.wav")).subarray(8, 36),
    );
    assert.ok(wav.subarray(44).equals(raw));

    await page.click("#loop");
    const last = await page.getAttribute("#seek", "max");
    await page.fill("#seek", last);
    await page.waitForFunction((end) => document.getElementById("seek").value < end - 2, +last);
    assert.ok(peakOf(await listen(0.5)) > 100);
});

test("an endless loop sounds, with mute and solo, and stops", async () => {
    await open();
    await run(`${NOTE}30 PRINT "<b>ON</b>"\n40 GOTO 40`);
    await shows("#output", "<b>ON</b>");
    assert.ok(Math.abs(pitchOf((await listen(0.5)).subarray(-8000)) - 440) < 2);
    await shows("#voices li", "A4");
    for (const [toggle, isHeard] of [
        ["Mute", false],
        ["Mute", true],
        ["Solo", true],
    ]) {
        await page.getByLabel(`${toggle} fm1`, { exact: true }).click();
        assert.equal(peakOf((await listen(0.8)).subarray(-8000)) > 100, isHeard);
    }
    await page.click("#stop");
    assert.equal(peakOf((await listen(0.5)).subarray(-4000)), 0);
});

test("keys, warnings at their lines, and a link, by keyboard alone", async () => {
    await open();
    const program =
        '10 REM é\n20 INPUT A$:PRINT "GOT ";A$\n30 K$=INKEY$:IF K$="" THEN 30\n40 OUT &H7E,2:OUT &H7F,0\n50 PRINT ASC(K$)';
    await page.fill("#source", program);
    await page.keyboard.press("Control+Enter");
    await shows("#output", "?");
    for (let i = 0; i < 2; i++) await page.keyboard.press("Tab");
    await page.keyboard.type("MSZ");
    for (const key of ["Backspace", "X", "Enter", "ArrowUp"]) await page.keyboard.press(key);
    await shows("#output", /GOT MSX\s+30/);
    await shows("#warnings", ":40: ");
    assert.equal(
        await page
            .locator("#marks span")
            .first()
            .evaluate((mark) => mark.offsetTop),
        3 * 20,
    );
    await page.locator("#warnings button").first().press("Enter");
    assert.equal(
        await page.$eval("#source", (area) =>
            area.value.slice(area.selectionStart, area.selectionEnd),
        ),
        program.split("\n")[3],
    );

    await page.locator("#link").press("Enter");
    const { hash } = new URL(page.url());
    await page.context().close();
    await open(hash);
    assert.equal(await page.inputValue("#source"), program);
    await page.fill("#source", "out C4 01\nblink");
    await page.click("#check");
    await shows("#warnings", "program:2: ");
});

test("each example passes the check", async () => {
    await open();
    const paths = await page.$$eval("#examples option", (all) =>
        all.map((each) => each.value).slice(1),
    );
    assert.ok(paths.length >= 8);
    for (const path of paths) {
        await page.selectOption("#examples", path);
        await page.waitForFunction(
            (text) => document.getElementById("source").value === text,
            readFileSync(join(site, path), "utf8").replaceAll("\r", ""),
        );
        await page.click("#check");
        await shows("#editor-status", "Nothing would go wrong");
    }
});

test("a dropped zip, a bad file, and names that stay text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    writeFileSync(join(scratch, `${markup}.mwm`), readFileSync(sunrise).subarray(0, 100));
    const kitSong = ["W16.MWM", "W16.MWK"].map((name) =>
        join(source, "tests/vectors/moonblaster", name),
    );
    execFileSync("zip", ["-qj", "pack.zip", `${markup}.mwm`, ...kitSong], { cwd: scratch });
    await open();
    await page.click("h1");
    const dataTransfer = await page.evaluateHandle(
        (bytes) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([Uint8Array.from(bytes)], "pack.zip"));
            return transfer;
        },
        [...readFileSync(join(scratch, "pack.zip"))],
    );
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await shows("#playlist [aria-current]", "pack.zip/W16.MWM");
    assert.ok(peakOf(await listen(1)) > 100);
    const message = command(["run", `pack.zip/${markup}.mwm`])
        .stderr.toString()
        .trim();
    assert.deepEqual(await page.locator("#messages .error").allTextContents(), [message]);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.locator("#messages li", { hasText: "kit" }).count(), 0);
});

test("the user's ROM is verified, used, kept and sent nowhere", async () => {
    await open();
    const add = (buffer) =>
        page.setInputFiles("#rom-file", { name: "my.rom", mimeType: "a/b", buffer });
    await add(Buffer.alloc(ownRom.length));
    await shows("#rom-status", "my.rom: this is not the Yamaha YRW801");
    await add(ownRom);
    await shows("#rom-status", "from your YRW801");
    await page.reload();
    await shows("#rom-status", "from your YRW801");
    await page.click("#example");
    await shows("#time", "0:01 /");
    assert.ok(peakOf(await listen(0.5)) < 100, "its samples are silence");
    await page.click("#forget-rom");
    assert.ok(peakOf(await listen(1)) > 100);
    assert.deepEqual(
        browser.requests.filter((each) => !each.startsWith("GET ")),
        [],
    );
});

test("it fits a phone, in light and dark", async () => {
    await open("", { viewport: { width: 320, height: 640 } });
    await page.click("#example");
    await shows("#voices li:visible", /[A-G]#?\d +[a-z]{4}/);
    const look = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await look();
    await page.emulateMedia({ colorScheme: "dark" });
    assert.notEqual(await look(), light);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
});
