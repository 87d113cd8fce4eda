// What moonsound-webmsx.js uses of WebMSX 5.4 and 6.0. WebMSX does not promise any of it.

interface WebMsxMachine {
    powerIsOn: boolean;
    reset(): void;
    bus: Record<
        `${"connect" | "disconnect"}${"Input" | "Output"}Device`,
        (port: number, handler: (first: number, second: number) => number | void) => void
    >;
    cpu: { setINTChannel(channel: number, isReleased: boolean): void };
    vdp: { getDesiredVideoPulldown(): { standard: "NTSC" | "PAL" } };
    getAudioSocket(): Record<`${"connect" | "disconnect"}AudioSignal`, (signal: object) => void>;
    getSlotSocket(): {
        insertSlot(device: object, slot: number[], keepsPower: boolean, isInternal: boolean): void;
    };
}

declare var WMSX: { VOL?: number; room?: { machine?: WebMsxMachine } };

declare var wmsx: {
    Slot: { base: object };
    SlotFormats: Record<string, object>;
    ROM: new (source: string, content: number[], info: { n: string; l: string }) => object;
    Util: {
        compressInt8BitArrayToStringBase64(bytes: Uint8Array): string;
        uncompressStringBase64ToInt8BitArray(text: string): ArrayLike<number>;
    };
};

declare var moonsoundInWebMsx: Promise<{ missingFrames: number }> | undefined;
