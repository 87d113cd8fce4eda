/* Changes the rate with the plugins' filter. Debian has no soxr for WebAssembly. */
#ifndef HOSTS_WEB_MODULE_RESAMPLER_H
#define HOSTS_WEB_MODULE_RESAMPLER_H

#include "hosts/player/sound_stage.h"

resampler_opener resampler_open;

#endif
