import js from "@eslint/js";
import globals from "globals";

const webMsx = { WMSX: "readonly", wmsx: "readonly" };

export default [
    js.configs.recommended,
    { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", "no-eval": "error" } },
    {
        files: ["hosts/web/**/*.js"],
        languageOptions: { globals: { ...globals.browser, ...webMsx } },
        // Titles and printed text must stay text.
        rules: {
            "no-restricted-properties": [
                "error",
                ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
                    property,
                })),
            ],
        },
    },
    {
        files: ["tests/**/*.js", "bench/*.mjs"],
        languageOptions: { globals: { ...globals.node, ...globals.browser, ...webMsx } },
    },
];
