#include "hosts/openmsx/bridge/emulator.h"

#include <stdlib.h>

#include "hosts/openmsx/bridge/pin_devices.h"

enum { VDP_CYCLE_TICKS = 160, VDP_LINE_TICKS = 1368 * VDP_CYCLE_TICKS };
enum { NTSC_LINES = 262, PAL_LINES = 313 };

/* Measured: openMSX's log takes this much for a write, and twice the data. */
enum { LOG_ENTRY_BYTES = 168 };

/* The words are kept as objects, in which Tcl caches what it has looked up. */
typedef enum word {
    MACHINE_INFO = EMULATOR_MEMORY_COUNT,
    TIME,
    CYCLE_IN_LINE,
    CYCLE_IN_FRAME,
    FRAME_COUNT,
    DEBUG,
    READ,
    WRITE,
    WRITE_BLOCK,
    READ_BLOCK,
    IS_REPLAYING,
    AFTER,
    CANCEL,
    LAST_ADDRESS,
    LAST_VALUE,
    WORD_COUNT
} word;

static const char *const spelling[WORD_COUNT] = {
    [EMULATOR_LATCH_REGISTERS] = (PIN_LATCH " regs"),
    [EMULATOR_IRQ_REGISTERS] = (PIN_IRQ " regs"),
    [EMULATOR_IRQ_RAM] = (PIN_IRQ " RAM"),
    [EMULATOR_SOUND_REGISTERS] = (PIN_SOUND " wave regs"),
    [EMULATOR_SOUND_RAM] = (PIN_SOUND " wave RAM"),
    [MACHINE_INFO] = "machine_info",
    [TIME] = "time",
    [CYCLE_IN_LINE] = "VDP_cycle_in_line",
    [CYCLE_IN_FRAME] = "VDP_cycle_in_frame",
    [FRAME_COUNT] = "VDP_frame_count",
    [DEBUG] = "debug",
    [READ] = "read",
    [WRITE] = "write",
    [WRITE_BLOCK] = "write_block",
    [READ_BLOCK] = "read_block",
    [IS_REPLAYING] = "string equal [dict get [reverse status] status] replaying",
    [AFTER] = "after",
    [CANCEL] = "cancel",
    [LAST_ADDRESS] = "wp_last_address",
    [LAST_VALUE] = "wp_last_value",
};

struct emulator {
    Tcl_Interp *interp;
    Tcl_Obj *words[WORD_COUNT];
    Tcl_Obj *failure;
    int64_t line_phase; /* when a line of the VDP starts */
    uint64_t logged_bytes;
};

static Tcl_Obj *keep(Tcl_Obj *object)
{
    Tcl_IncrRefCount(object);
    return object;
}

static void release(Tcl_Obj **object)
{
    if (*object)
        Tcl_DecrRefCount(*object);
    *object = NULL;
}

emulator *emulator_create(Tcl_Interp *interp)
{
    emulator *emu = calloc(1, sizeof *emu);
    if (!emu)
        return NULL;
    emu->interp = interp;
    for (int i = 0; i < WORD_COUNT; i++)
        emu->words[i] = keep(Tcl_NewStringObj(spelling[i], -1));
    return emu;
}

void emulator_destroy(emulator *emu)
{
    if (!emu)
        return;
    for (int i = 0; i < WORD_COUNT; i++)
        release(&emu->words[i]);
    release(&emu->failure);
    free(emu);
}

static bool succeeded(emulator *emu, int status)
{
    if (status != TCL_OK && !emu->failure)
        emu->failure = keep(Tcl_GetObjResult(emu->interp));
    return status == TCL_OK;
}

void emulator_fail(emulator *emu, const char *reason)
{
    if (!emu->failure)
        emu->failure = keep(Tcl_NewStringObj(reason, -1));
}

int emulator_take_status(emulator *emu)
{
    if (!emu->failure)
        return TCL_OK;
    Tcl_SetObjResult(emu->interp, emu->failure);
    release(&emu->failure);
    return TCL_ERROR;
}

static int evaluate(emulator *emu, int count, Tcl_Obj **command)
{
    for (int i = 0; i < count; i++)
        keep(command[i]);
    int status = Tcl_EvalObjv(emu->interp, count, command, TCL_EVAL_GLOBAL);
    for (int i = 0; i < count; i++)
        release(&command[i]);
    return status;
}

static double machine_info(emulator *emu, word topic)
{
    double value = 0;
    Tcl_Obj *command[] = {emu->words[MACHINE_INFO], emu->words[topic]};
    if (succeeded(emu, evaluate(emu, 2, command)))
        succeeded(emu, Tcl_GetDoubleFromObj(emu->interp, Tcl_GetObjResult(emu->interp), &value));
    return value;
}

static int64_t instruction_start(emulator *emu)
{
    return (int64_t)(machine_info(emu, TIME) * (double)EMULATOR_TICK_RATE + 0.5);
}

static int64_t beam_position(emulator *emu)
{
    return (int64_t)machine_info(emu, CYCLE_IN_LINE) * VDP_CYCLE_TICKS;
}

void emulator_find_beam(emulator *emu)
{
    emu->line_phase = (instruction_start(emu) - beam_position(emu)) % VDP_LINE_TICKS;
}

/* `machine_info time` stands at the start of the instruction, but the VDP reports its beam at the
 * time of the access. Its lines run on unbroken from the reset, and an instruction is far shorter
 * than half a line, so the beam gives the difference, whatever the opcode, CPU and wait states. */
msx_ticks emulator_time(emulator *emu)
{
    int64_t start = instruction_start(emu);
    int64_t beam = beam_position(emu) + emu->line_phase;
    int64_t half = VDP_LINE_TICKS / 2;
    int64_t ahead = (beam - start % VDP_LINE_TICKS + 3 * half) % VDP_LINE_TICKS - half;
    return start + ahead > 0 ? (msx_ticks)(start + ahead) : 0;
}

/* Each frame so far was an NTSC or a PAL one. */
bool emulator_was_reset_ago(emulator *emu, msx_ticks ago, msx_ticks tolerance)
{
    msx_ticks frames = (msx_ticks)machine_info(emu, FRAME_COUNT);
    msx_ticks shortest = frames * NTSC_LINES * VDP_LINE_TICKS +
                         (msx_ticks)machine_info(emu, CYCLE_IN_FRAME) * VDP_CYCLE_TICKS;
    msx_ticks step = (msx_ticks)(PAL_LINES - NTSC_LINES) * VDP_LINE_TICKS;
    if (ago + tolerance < shortest)
        return false;
    msx_ticks extra = ago + tolerance - shortest;
    return extra / step <= frames && extra % step <= 2 * tolerance;
}

void emulator_call(emulator *emu, const char *proc, int argument)
{
    Tcl_Obj *command[] = {Tcl_ObjPrintf("::plugin_bridge::%s", proc), Tcl_NewIntObj(argument)};
    succeeded(emu, evaluate(emu, 2, command));
}

bool emulator_is_replaying(emulator *emu)
{
    int replaying = 0;
    if (succeeded(emu, Tcl_EvalObjEx(emu->interp, emu->words[IS_REPLAYING], TCL_EVAL_GLOBAL)))
        Tcl_GetBooleanFromObj(NULL, Tcl_GetObjResult(emu->interp), &replaying);
    return replaying;
}

uint64_t emulator_logged_bytes(const emulator *emu)
{
    return emu->logged_bytes;
}

static int variable(emulator *emu, word name)
{
    int value = 0;
    Tcl_Obj *object =
        Tcl_ObjGetVar2(emu->interp, emu->words[name], NULL, TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG);
    succeeded(emu, object ? Tcl_GetIntFromObj(emu->interp, object, &value) : TCL_ERROR);
    return value;
}

uint16_t emulator_access_address(emulator *emu)
{
    return (uint16_t)variable(emu, LAST_ADDRESS);
}

uint8_t emulator_access_value(emulator *emu)
{
    return (uint8_t)variable(emu, LAST_VALUE);
}

static int debug(emulator *emu, word verb, emulator_memory memory, int address, Tcl_Obj *data)
{
    Tcl_Obj *command[] = {emu->words[DEBUG], emu->words[verb], emu->words[memory],
                          Tcl_NewIntObj(address), data};
    return evaluate(emu, data ? 5 : 4, command);
}

uint8_t emulator_read(emulator *emu, emulator_memory memory, int address)
{
    int value = 0;
    if (succeeded(emu, debug(emu, READ, memory, address, NULL)))
        succeeded(emu, Tcl_GetIntFromObj(emu->interp, Tcl_GetObjResult(emu->interp), &value));
    return (uint8_t)value;
}

void emulator_write(emulator *emu, emulator_memory memory, int address, uint8_t value)
{
    succeeded(emu, debug(emu, WRITE, memory, address, Tcl_NewIntObj(value)));
    emu->logged_bytes += LOG_ENTRY_BYTES;
}

void emulator_write_block(emulator *emu, emulator_memory memory, int address, const uint8_t *bytes,
                          size_t size)
{
    succeeded(emu, debug(emu, WRITE_BLOCK, memory, address, Tcl_NewByteArrayObj(bytes, (int)size)));
    emu->logged_bytes += LOG_ENTRY_BYTES + 2 * size;
}

const uint8_t *emulator_read_block(emulator *emu, emulator_memory memory, int address, size_t size)
{
    if (debug(emu, READ_BLOCK, memory, address, Tcl_NewIntObj((int)size)) != TCL_OK)
        return NULL;
    Tcl_Size length = 0;
    const uint8_t *bytes = Tcl_GetByteArrayFromObj(Tcl_GetObjResult(emu->interp), &length);
    return (size_t)length == size ? bytes : NULL;
}

void emulator_set_alarm(emulator *emu, emulator_alarm *alarm, msx_ticks delay)
{
    emulator_cancel_alarm(emu, alarm);
    /* The beam moves in whole VDP cycles, and openMSX rounds the delay down to a tick. */
    msx_ticks cycles = (delay + VDP_CYCLE_TICKS - 1) / VDP_CYCLE_TICKS;
    double seconds = ((double)cycles * VDP_CYCLE_TICKS + 0.25) / (double)EMULATOR_TICK_RATE;
    Tcl_Obj *command[] = {emu->words[AFTER], emu->words[TIME], Tcl_NewDoubleObj(seconds),
                          Tcl_NewStringObj(alarm->script, -1)};
    if (succeeded(emu, evaluate(emu, 4, command)))
        alarm->id = keep(Tcl_GetObjResult(emu->interp));
}

void emulator_cancel_alarm(emulator *emu, emulator_alarm *alarm)
{
    if (!alarm->id)
        return;
    Tcl_Obj *command[] = {emu->words[AFTER], emu->words[CANCEL], alarm->id};
    evaluate(emu, 3, command); /* it may have gone with its machine */
    release(&alarm->id);
}

void emulator_alarm_rang(emulator_alarm *alarm)
{
    release(&alarm->id);
}
