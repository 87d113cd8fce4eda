// Runs the demo cartridge in the real WebMSX, on its own clock. It needs a quiet machine.
// Usage: node real-webmsx.js WMSX.JS [SECONDS]
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build, startBrowser } from "./browser.js";

const [webMsx, seconds = 60] = process.argv.slice(2);
const INTERRUPTS_AT = 0xc002; // see examples/demo/demo.asm
const pageFor = (machine, more) => `<div id="wmsx"><div id="wmsx-screen"></div></div>
    <script src="wmsx.js"></script>
    <script>Object.assign(WMSX, { SERVER_ADDRESS: "", MACHINE: "${machine}", CARTRIDGE1_URL: "demo.rom" })</script>${more}`;
const browser = await startBrowser({
    "/wmsx.js": readFileSync(webMsx),
    "/demo.rom": readFileSync(join(build, "data/demo.rom")),
    "/NTSC.html": pageFor("MSX2PA", '<script src="moonsound-webmsx.js"></script>'),
    "/PAL.html": pageFor("MSX2PE", ""),
});

function tapSpeaker() {
    window.heard = { frames: 0, power: 0, peak: 0 };
    const { createScriptProcessor } = AudioContext.prototype;
    AudioContext.prototype.createScriptProcessor = function (...values) {
        const node = createScriptProcessor.apply(this, values);
        const listen = ({ outputBuffer }) => {
            for (const sample of outputBuffer.getChannelData(0)) {
                window.heard.frames++;
                window.heard.power += sample * sample;
                window.heard.peak = Math.max(window.heard.peak, Math.abs(sample));
            }
        };
        setTimeout(() => node.addEventListener("audioprocess", listen)); // after WebMSX's own
        return node;
    };
}

const interruptsOf = (page) =>
    page.evaluate(
        (at) => WMSX.room.machine.bus.read(at) + 256 * WMSX.room.machine.bus.read(at + 1),
        INTERRUPTS_AT,
    );

async function measure(page, name, duration) {
    const missing = () => page.evaluate(async () => (await window.moonsoundInWebMsx).missingFrames);
    await page.evaluate(() => (window.heard = { frames: 0, power: 0, peak: 0 }));
    const before = [await missing(), await interruptsOf(page)];
    await page.waitForTimeout(1000 * duration);
    const lost = (await missing()) - before[0];
    const rate = ((await interruptsOf(page)) - before[1]) / duration;
    const { frames, power, peak } = await page.evaluate(() => window.heard);
    const level = 10 * Math.log10(power / frames);
    console.log(
        `${name}: ${frames} frames, ${lost} missing; ${level.toFixed(1)} dB, peak ${peak.toFixed(2)}; ` +
            `${rate.toFixed(1)} interrupts a second`,
    );
    assert.ok(level > -45 && peak < 1 && rate > 5 && lost === 0);
}

try {
    for (const standard of ["NTSC", "PAL"]) {
        const page = await browser.open(
            `/${standard}.html`,
            { viewport: { width: 640, height: 520 } },
            tapSpeaker,
        );
        await page.waitForFunction(() => WMSX.room?.machine.powerIsOn);
        await page.click("#wmsx-screen");
        if (standard === "PAL") await page.addScriptTag({ url: "moonsound-webmsx.js" }); // as a bookmarklet does
        await page.waitForFunction(() => window.heard.peak > 0.05);
        await page.waitForTimeout(1000);
        await measure(page, standard, standard === "NTSC" ? Number(seconds) : 5);

        await page.evaluate(() => WMSX.room.machine.getSavestateSocket().saveState(1));
        await page.waitForTimeout(1000);
        await page.evaluate(() => WMSX.room.machine.reset());
        await page.waitForTimeout(500);
        await page.evaluate(() => (window.heard.peak = 0));
        await page.waitForTimeout(500);
        assert.ok((await page.evaluate(() => window.heard.peak)) < 0.01, "a reset silences it");
        await page.evaluate(() => WMSX.room.machine.getSavestateSocket().loadState(1));
        await page.waitForTimeout(1000);
        await measure(page, `${standard}, after a reset and a load`, 2);
        assert.equal(await page.getByRole("alert").count(), 0);
        await page.context().close();
    }
    assert.deepEqual(browser.problems, []);
} finally {
    await browser.close();
}
