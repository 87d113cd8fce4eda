// The calls of WebMSX that the adapter uses, with a clock that a test steps. It has no Z80.
// real-webmsx.js runs the real one.
const machine = {
    powerIsOn: true,
    standard: "NTSC",
    inputs: {},
    outputs: {},
    isInterrupted: false,
    reset: () => machine.device.reset(),
    bus: {
        connectInputDevice: (port, handler) => (machine.inputs[port] = handler),
        connectOutputDevice: (port, handler) => (machine.outputs[port] = handler),
        disconnectInputDevice: (port) => delete machine.inputs[port],
        disconnectOutputDevice: (port) => delete machine.outputs[port],
    },
    cpu: {
        setINTChannel: (channel, isReleased) =>
            (machine.isInterrupted = channel === 2 && !isReleased),
    },
    vdp: { getDesiredVideoPulldown: () => ({ standard: machine.standard }) },
    getAudioSocket: () => ({
        connectAudioSignal: (signal) => (machine.signal = signal).setAudioMonitorBufferSize(1024),
        disconnectAudioSignal: () => (machine.signal = null),
    }),
    getSlotSocket: () => ({ insertSlot: (device) => (machine.device = device).connect(machine) }),
};

window.WMSX = { VOL: 1, room: { machine } };
window.wmsx = {
    Slot: { base: {} },
    SlotFormats: {},
    ROM: class {},
    Util: {
        compressInt8BitArrayToStringBase64: (bytes) => bytes.toBase64(),
        uncompressStringBase64ToInt8BitArray: (text) => Uint8Array.fromBase64(text),
    },
};
