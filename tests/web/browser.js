// What the tests share: the command, a plain web server on loopback, and Chromium.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const source = fileURLToPath(new URL("../..", import.meta.url));
export const build = process.env.BUILD_DIR ?? join(source, "build");
export const site = join(build, "site");
export const scratch = mkdtempSync(join(tmpdir(), "moonsound-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** Runs the command, where it finds no ROM of the user's. */
export function command(values, cwd = scratch) {
    const env = { PATH: process.env.PATH, HOME: scratch, XDG_DATA_DIRS: scratch };
    return spawnSync(join(build, "moonsound"), values, { cwd, env, maxBuffer: 1 << 30 });
}

export const bytesOf = (frames) => Buffer.from(frames.buffer, frames.byteOffset, frames.byteLength);

/** The frequency of a steady note at 44,100 Hz or `rate`, from its rising zero crossings. */
export function pitchOf(samples, rate = 44100) {
    const rises = [];
    for (let i = 1; i < samples.length; i++)
        if (samples[i - 1] < 0 && samples[i] >= 0) rises.push(i);
    return ((rises.length - 1) * rate) / (rises.at(-1) - rises[0]);
}

export const peakOf = (samples) =>
    samples.reduce((most, each) => Math.max(most, Math.abs(each)), 0);

/** Serves the site, and `extra`, which maps more paths to their content. */
export async function startBrowser(extra = {}) {
    const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
    const requests = [];
    const server = createServer((request, response) => {
        const path = new URL(request.url, "http://localhost").pathname;
        requests.push(`${request.method} ${path}`);
        try {
            const content = extra[path] ?? readFileSync(join(site, path));
            response.setHeader("Content-Type", types[extname(path)] ?? "application/octet-stream");
            response.end(content);
        } catch {
            response.writeHead(404).end();
        }
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const origin = `http://127.0.0.1:${server.address().port}`;
    const browser = await chromium.launch({
        executablePath:
            process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
        args: [
            "--disable-gpu",
            "--disable-quic",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ],
    });
    const problems = [];

    async function open(path, options = {}, before = null) {
        const context = await browser.newContext(options);
        context.on("request", (each) => each.url().includes(origin) || problems.push(each.url()));
        const page = await context.newPage();
        page.setDefaultTimeout(15000);
        page.on("pageerror", (error) => problems.push(error.message));
        if (before) await page.addInitScript(before);
        await page.goto(origin + path);
        return page;
    }

    async function close() {
        await browser.close();
        server.close();
    }
    return { open, close, requests, problems };
}
