// Starts the page, and takes the files that are opened or dropped.
import { button, byId, fetchOwn, sayError } from "./dom.js";
import { startEditor } from "./editor.js";
import { openedFiles, openFiles } from "./playlist.js";
import { startRom } from "./rom.js";
import { wakeSpeaker } from "./sound.js";
import { playAgainFromHere } from "./transport.js";

/** @param {File[]} picked */
async function openPicked(picked) {
    if (!picked.length) return;
    wakeSpeaker();
    const files = new Map();
    for (const file of picked) {
        const unreadable = () => new Error("cannot read it; for a folder, open the files in it");
        files.set(file.name, await file.arrayBuffer().catch(unreadable));
    }
    await openFiles(files);
}

async function playExample() {
    wakeSpeaker();
    const song = await fetchOwn("examples/moonblaster/sunrise.mwm");
    await openFiles(new Map([["sunrise.mwm", await song.arrayBuffer()]]));
}

const picker = byId("files", HTMLInputElement);
button("example").onclick = () => playExample().catch(sayError);
button("open").onclick = () => picker.click();
picker.onchange = () => {
    openPicked([...(picker.files ?? [])]).catch(sayError);
    picker.value = "";
};

/** @param {DragEvent} event @param {boolean} isOver */
function followDrag(event, isOver) {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", isOver);
}
document.ondragover = (event) => followDrag(event, true);
document.ondragleave = (event) => followDrag(event, false);
document.ondrop = (event) => {
    followDrag(event, false);
    openPicked([...(event.dataTransfer?.files ?? [])]).catch(sayError);
};

// Following the link would drop a program from the address.
byId("skip", HTMLElement).onclick = (event) => {
    event.preventDefault();
    byId("songs-heading", HTMLElement).focus();
};

startRom(playAgainFromHere).catch(sayError);
startEditor(openedFiles).catch(sayError);
