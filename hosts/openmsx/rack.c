#include "hosts/openmsx/rack.h"

static bool insert(rack *self, const cartridge_request *request, size_t *bad_option,
                   msx_error *error)
{
    cartridge *inserted = cartridge_insert(self->bus, request, bad_option, error);
    if (inserted)
        self->cartridges[self->count++] = inserted;
    return inserted != NULL;
}

static bool insert_chosen(rack *self, const setup_device *device, cartridge_request request,
                          const device_flags *flags, msx_error *error)
{
    msx_option options[SETUP_MAX_OPTIONS];
    for (size_t i = 0; i < device->option_count; i++)
        options[i] = (msx_option){device->options[i].key, device->options[i].value};
    request.device = device_name(device);
    request.options = options;
    request.option_count = device->option_count;
    size_t bad = 0;
    if (insert(self, &request, &bad, error))
        return true;
    if (bad < device->option_count)
        device_flags_blame(flags, options[bad].key, error);
    return false;
}

bool rack_fill(rack *self, uint64_t tick_rate, const device_flags *flags,
               const cartridge_request *wiring, msx_error *error)
{
    bus_setup setup = SETUP_DEFAULT;
    self->bus = msxbus_create(tick_rate, error);
    bool good = self->bus && device_flags_apply(flags, &setup, error);
    for (size_t i = 0; good && i < setup.device_count; i++)
        good = insert_chosen(self, &setup.devices[i], wiring ? wiring[i] : (cartridge_request){0},
                             flags, error);
    setup_free(&setup);
    if (!good)
        rack_empty(self);
    return good;
}

bool rack_fill_like(rack *self, const rack *model, msx_error *error)
{
    self->bus = msxbus_create(msxbus_tick_rate(model->bus), error);
    bool good = self->bus != NULL;
    for (size_t i = 0; good && i < model->count; i++) {
        msxbus_recorded_device device = cartridge_recorded(model->cartridges[i]);
        const cartridge_request request = {
            .device = device.name, .options = device.options, .option_count = device.option_count};
        good = insert(self, &request, NULL, error);
    }
    if (!good)
        rack_empty(self);
    return good;
}

void rack_empty(rack *self)
{
    msxbus_destroy(self->bus);
    for (size_t i = 0; i < self->count; i++)
        cartridge_free(self->cartridges[i]);
    *self = (rack){0};
}

const msx_plugin *rack_plugin(const rack *self, size_t index)
{
    return msxbus_device_plugin(cartridge_device(self->cartridges[index]));
}

msx_instance *rack_instance(const rack *self, size_t index)
{
    return msxbus_device_instance(cartridge_device(self->cartridges[index]));
}

const void *rack_extension(const rack *self, size_t index, const char *name)
{
    return msxbus_device_extension(cartridge_device(self->cartridges[index]), name);
}

const msx_port *rack_ports(const rack *self, size_t index, size_t *count)
{
    return rack_plugin(self, index)->ports(rack_instance(self, index), count);
}
