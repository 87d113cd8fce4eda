// The user's own YRW801. It is checked against the manifest, and kept in this browser alone.
import { button, byId, fetchOwn } from "./dom.js";
import { ask } from "./sound.js";

const status = byId("rom-status", HTMLElement);
const STORE = "roms";
const KEY = "yrw801";

/** @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => IDBRequest} act */
function withStore(mode, act) {
    return new Promise((resolve, reject) => {
        const opening = indexedDB.open("moonsound", 1);
        opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
        opening.onerror = () => reject(opening.error);
        opening.onsuccess = () => {
            const change = opening.result.transaction(STORE, mode);
            const request = act(change.objectStore(STORE));
            change.oncomplete = () => resolve(request.result);
            change.onabort = () => reject(change.error);
            opening.result.close();
        };
    });
}

/** @type {Promise<import("../moonsound.js").Bytes | undefined>} */
let rom = withStore("readonly", (store) => store.get(KEY)).catch(() => undefined);

/** Undefined if there is none. */
export const usersRom = () => rom;

async function show(more = "") {
    const has = !!(await rom);
    status.className = "";
    status.textContent = has
        ? `The instruments come from your YRW801.${more}`
        : "The instruments come from a free ROM. They sound a little different from Yamaha's.";
    button("forget-rom").hidden = !has;
}

/** @param {BufferSource} bytes */
async function sha256(bytes) {
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
    return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * The file may be a zip, and the image may be padded.
 * @param {File} file
 */
async function findKnownRom(file) {
    if (!crypto.subtle)
        throw new Error("a browser checks it only through https, or from localhost");
    const manifest = await (await fetchOwn("manifest.xml")).text();
    const known = new DOMParser().parseFromString(manifest, "text/xml").querySelector("rom");
    const size = Number(known?.getAttribute("size"));
    const { files } = await ask(
        "unpack",
        new Map([[file.name, new Uint8Array(await file.arrayBuffer())]]),
    );
    for (const bytes of files.values()) {
        if (bytes instanceof Error && files.size === 1) throw bytes;
        const image = bytes instanceof Uint8Array ? bytes.slice(0, size) : null;
        if (image && (await sha256(image)) === known?.getAttribute("sha256")) return image;
    }
    throw new Error(`this is not the ${known?.getAttribute("title")}; its SHA-256 differs`);
}

/** @param {() => void} onChange */
export function startRom(onChange) {
    const picker = byId("rom-file", HTMLInputElement);
    button("add-rom").onclick = () => picker.click();
    picker.onchange = async () => {
        const [file] = picker.files ?? [];
        if (!file) return;
        try {
            const image = await findKnownRom(file);
            rom = Promise.resolve(image);
            await withStore("readwrite", (store) => store.put(image, KEY)).then(
                () => show(" It is kept in this browser, and sent nowhere."),
                () => show(" This browser cannot keep it, so add it again next time."),
            );
            onChange();
        } catch (error) {
            status.className = "error";
            status.textContent = `${file.name}: ${/** @type {Error} */ (error).message}`;
        }
        picker.value = "";
    };
    button("forget-rom").onclick = async () => {
        rom = withStore("readwrite", (store) => store.delete(KEY)).catch(() => undefined);
        button("add-rom").focus();
        await show();
        onChange();
    };
    return show();
}
