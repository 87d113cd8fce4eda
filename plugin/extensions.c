#include "plugin/extensions.h"

#include <string.h>

static void explain_at_master_clock(const msx_instance *instance, bool written, uint8_t port,
                                    uint8_t value, char *text, size_t size)
{
    plugin_explanations.explain(instance, 1, written, port, value, text, size);
}

static const msx_explain_extension plain_explanations = {explain_at_master_clock};

const void *plugin_extension(const char *name)
{
    static const struct {
        const char *name;
        const void *table;
    } extensions[] = {
        {MSX_EXTENSION_STATE, &plugin_states},
        {MSX_EXTENSION_MIXER, &plugin_mixer},
        {MSX_EXTENSION_VOICES, &plugin_voices},
        {MSX_EXTENSION_REGISTERS, &plugin_registers},
        {MSX_EXTENSION_WARNINGS, &plugin_warnings},
        {MSX_EXTENSION_REMARKS, &plugin_remarks},
        {MSX_EXTENSION_EXPLAIN, &plain_explanations},
        {MSX_EXTENSION_EXPLAIN_AT_SPEED, &plugin_explanations},
        {MSX_EXTENSION_IRQ_ADVICE, &plugin_irq_advice},
    };
    for (size_t i = 0; i < COUNT(extensions); i++)
        if (!strcmp(name, extensions[i].name))
            return extensions[i].table;
    if (strcmp(name, MSX_EXTENSION_TONES) == 0)
        return plugin_tones;
    return strcmp(name, MSX_EXTENSION_ADVICE) == 0 ? plugin_advice : NULL;
}
