// The WebMSX adapter, against a stand-in.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { pitchOf, startBrowser } from "./browser.js";

const adapter = '<script src="moonsound-webmsx.js" data-sram="128"></script>';
const standIn = '<script src="stand-in.js"></script>';
const browser = await startBrowser({
    "/stand-in.js": readFileSync(new URL("webmsx-stand-in.js", import.meta.url)),
    "/good.html": standIn + adapter + adapter,
    "/old.html": `${standIn}<script>delete WMSX.room.machine.cpu.setINTChannel</script>${adapter}`,
});
after(browser.close);

async function drive([standard, pulses]) {
    await window.moonsoundInWebMsx;
    const { machine } = WMSX.room;
    const { signal, device } = machine;
    machine.standard = standard;
    signal.setFps(50);
    const write = (...bytes) =>
        bytes.forEach((byte, i) => machine.outputs[0xc4 + (i % 2)](byte, 0x12c4 + (i % 2)));
    function second() {
        const heard = { left: [], interrupts: 0 };
        for (let frame = 0; frame < 10; frame++) {
            for (let i = 0; i < pulses / 10; i++) {
                signal.audioClockPulse();
                if (
                    machine.isInterrupted &&
                    machine.inputs[0xc4](0xc4) & 0x40 &&
                    ++heard.interrupts
                )
                    write(4, 0x80);
                if (i % 1000) continue;
                signal.audioFinishFrame();
                const { buffer0, start, bufferSize } = signal.retrieveSamples(370, false);
                for (let n = 0; n < 370; n++) heard.left.push(buffer0[(start + n) % bufferSize]);
            }
        }
        return heard;
    }
    write(0x23, 0x21, 0x63, 0xf0, 0xa0, 0x46, 0xb0, 0x32, 2, 0, 4, 1);
    const saved = JSON.parse(JSON.stringify(device.saveState()));
    const first = second();
    machine.reset();
    signal.flush();
    const afterReset = second();
    wmsx.SlotFormats[saved.f].recreateFromSaveState(saved);
    const afterLoad = second();
    device.disconnect(machine);
    return { first, afterReset, afterLoad, ports: Object.keys(machine.outputs).length };
}

for (const standard of [
    ["NTSC", 112020],
    ["PAL", 111550],
])
    test(`sound, interrupts, reset and states in ${standard[0]}`, async () => {
        const page = await browser.open("/good.html");
        const { first, afterReset, afterLoad, ports } = await page.evaluate(drive, standard);
        assert.ok(Math.abs(pitchOf(first.left.slice(5000, 20000)) - 440) < 1);
        assert.equal(first.interrupts, 48);
        assert.equal(afterReset.interrupts, 0);
        assert.ok(afterReset.left.slice(5000).every((sample) => Math.abs(sample) < 0.001));
        assert.deepEqual(afterLoad, first);
        assert.equal(ports, 0);
        assert.deepEqual(browser.problems, []);
    });

test("a WebMSX that lacks a call is named", async () => {
    const page = await browser.open("/old.html");
    assert.match(
        await page.getByRole("alert").textContent(),
        /lacks WMSX.room.machine.cpu.setINTChannel;/,
    );
});
