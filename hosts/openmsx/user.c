#include "hosts/openmsx/user.h"

#include <stdlib.h>

int user_start(Tcl_Interp *interp, user_services services)
{
    (void)interp;
    (void)services;
    return TCL_OK;
}

void user_finish(void)
{
}

void user_amend_request(cartridge_request *request)
{
    static msx_option options[2];
    const msx_option given[] = {{"sram", getenv("MOONSOUND_BRIDGE_SRAM")},
                                {"rom", getenv("MOONSOUND_BRIDGE_ROM")}};
    request->options = options;
    request->option_count = 0;
    for (size_t i = 0; i < sizeof given / sizeof *given; i++)
        if (given[i].value && *given[i].value)
            options[request->option_count++] = given[i];
}

void user_attach(msxbus *bus, const cartridge *inserted)
{
    (void)bus;
    (void)inserted;
}

void user_detach(void)
{
}
