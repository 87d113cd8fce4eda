/* The extensions for voices and registers. */
#include "plugin/opn/instance.h"

void cartridge_mute(msx_instance *self, msx_ticks now, uint64_t voices)
{
    uint64_t present = (UINT64_C(1) << plugin_voices.count) - 1;
    opn_mute(self->chip, timebase_advance(&self->time, now), voices & present);
}

void cartridge_inspect(msx_instance *self, msx_ticks now, msx_voice_state *states)
{
    opn_voice voices[OPN_VOICES];
    opn_inspect(self->chip, timebase_advance(&self->time, now), voices);
    for (const opn_voice *voice = voices; voice < voices + plugin_voices.count; voice++)
        *states++ = (msx_voice_state){voice->key_on, voice->muted, voice->sampled, voice->notes,
                                      voice->tone,   voice->level, voice->pitch};
}

static const msx_register_bank bank = {"fm", OPN_REGISTERS};

static uint8_t peek_register(const msx_instance *self, uint32_t bank_number, uint32_t number)
{
    return bank_number || number >= bank.size ? 0xFF
                                              : opn_look(self->chip).registers->value[number];
}

static void write_to_port(void *context, opn_address address, uint8_t value)
{
    const port_writer *host = context;
    host->write(host->context, host->ports[address].number, value);
}

static void recreate(const msx_instance *self,
                     void (*write)(void *context, uint8_t port, uint8_t value), void *context)
{
    opn_recreate(self->chip, timebase_cycle(&self->time, self->time.latest), write_to_port,
                 &(port_writer){write, context, self->ports});
}

const msx_registers_extension plugin_registers = {&bank, 1, peek_register, recreate};
