// Finding and making elements. Other people's text goes in only as textContent.

/**
 * @template {HTMLElement} T
 * @param {string} id @param {new () => T} kind @returns {T}
 */
export function byId(id, kind) {
    const found = document.getElementById(id);
    if (found instanceof kind) return found;
    throw new Error(`the page has no #${id}`);
}

/** @param {string} id */
export const button = (id) => byId(id, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} [className] @param {string} [text]
 */
export function make(tag, className = "", text = "") {
    return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** @param {HTMLElement} toggle */
export const isPressed = (toggle) => toggle.getAttribute("aria-pressed") === "true";

/** @param {HTMLElement} toggle @param {boolean} pressed */
export const setPressed = (toggle, pressed) => toggle.setAttribute("aria-pressed", `${pressed}`);

const MOST_MESSAGES = 50;
const messages = byId("messages", HTMLElement);

/**
 * Adds a line under the player.
 * @param {string} kind @param {string} text
 */
export function say(kind, text) {
    if ([...messages.children].some((line) => line.textContent === text)) return;
    if (messages.children.length === MOST_MESSAGES) messages.firstChild?.remove();
    messages.append(make("li", kind, text));
}

/** @param {unknown} error */
export const sayError = (error) =>
    say("error", error instanceof Error ? error.message : `${error}`);

export const clearMessages = () => messages.replaceChildren();

/**
 * A file beside the page.
 * @param {string} path
 */
export async function fetchOwn(path) {
    const response = await fetch(path);
    if (!response.ok)
        throw new Error(`${path}: cannot read it: the server says ${response.status}`);
    return response;
}
