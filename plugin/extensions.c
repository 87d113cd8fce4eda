#include "plugin/extensions.h"

#include <string.h>

const void *plugin_extension(const char *name)
{
    static const struct {
        const char *name;
        const void *table;
    } extensions[] = {
        {MSX_EXTENSION_STATE, &plugin_states},
        {MSX_EXTENSION_VOICES, &plugin_voices},
        {MSX_EXTENSION_REGISTERS, &plugin_registers},
        {MSX_EXTENSION_WARNINGS, &plugin_warnings},
        {MSX_EXTENSION_EXPLAIN, &plugin_explanations},
        {MSX_EXTENSION_IRQ_ADVICE, &plugin_irq_advice},
    };
    for (size_t i = 0; i < COUNT(extensions); i++)
        if (!strcmp(name, extensions[i].name))
            return extensions[i].table;
    return NULL;
}
