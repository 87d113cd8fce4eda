/* The module that plays through SDL2. Waiting for room in its queue gives play its tempo. */
#include <SDL.h>
#include <fcntl.h>
#include <unistd.h>

#include "hosts/cli/output/sound_output.h"
#include "util/error.h"

#define INTERACTIVE_QUEUE_MS 80
#define POLL_MS 5
#define DEVICE_FRAMES 1024
#define FLUSH_FRAMES 64

typedef struct sdl_output {
    sound_stage stage;
    SDL_AudioDeviceID device;
    uint32_t queue_size; /* bytes */
    const volatile sig_atomic_t *interrupted;
} sdl_output;

/* The device starts only here, with a full queue, so that it does not begin with a gap. */
static bool play_down_to(const sdl_output *output, uint32_t size, msx_error *error)
{
    while (!*output->interrupted && SDL_GetQueuedAudioSize(output->device) > size) {
        SDL_AudioStatus status = SDL_GetAudioDeviceStatus(output->device);
        if (status == SDL_AUDIO_STOPPED)
            return error_set(error, "the audio device has gone away");
        if (status == SDL_AUDIO_PAUSED)
            SDL_PauseAudioDevice(output->device, 0);
        SDL_Delay(POLL_MS);
    }
    return true;
}

static bool sdl_write(sound_stage *stage, const int16_t *frames, size_t count, msx_error *error)
{
    const sdl_output *output = (sdl_output *)stage;
    if (SDL_QueueAudio(output->device, frames, (uint32_t)(count * SOUND_FRAME_SIZE)) != 0)
        return error_set(error, "cannot play: %s", SDL_GetError());
    return play_down_to(output, output->queue_size, error);
}

/* Where SDL converts the rate, it holds the last frames back until more follow. */
static bool sdl_finish(sound_stage *stage, msx_error *error)
{
    static const int16_t silence[FLUSH_FRAMES * SOUND_CHANNELS];
    return sdl_write(stage, silence, FLUSH_FRAMES, error) &&
           play_down_to((sdl_output *)stage, 0, error);
}

static void sdl_pause(sound_stage *stage, bool paused)
{
    SDL_PauseAudioDevice(((sdl_output *)stage)->device, paused);
}

static void sdl_destroy(sound_stage *stage)
{
    SDL_CloseAudioDevice(((sdl_output *)stage)->device);
    SDL_Quit();
    free(stage);
}

static bool fell_back_on_silence(void)
{
    const char *chosen = getenv("SDL_AUDIODRIVER");
    return strcmp(SDL_GetCurrentAudioDriver(), "dummy") == 0 && !(chosen && *chosen);
}

static SDL_AudioDeviceID open_device(uint32_t rate)
{
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    if (SDL_Init(SDL_INIT_AUDIO) != 0)
        return 0;
    if (fell_back_on_silence()) {
        SDL_SetError("SDL has only its dummy driver");
        return 0;
    }
    SDL_AudioSpec wanted = {.freq = (int)rate,
                            .format = AUDIO_S16SYS,
                            .channels = SOUND_CHANNELS,
                            .samples = DEVICE_FRAMES};
    return SDL_OpenAudioDevice(NULL, 0, &wanted, NULL, 0);
}

/* ALSA prints a screenful while SDL probes it, which would bury our own message. */
static SDL_AudioDeviceID open_device_quietly(uint32_t rate)
{
    int saved = dup(STDERR_FILENO), nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (saved >= 0 && nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    SDL_AudioDeviceID device = open_device(rate);
    if (saved >= 0) {
        dup2(saved, STDERR_FILENO);
        close(saved);
    }
    if (nowhere >= 0)
        close(nowhere);
    return device;
}

sound_stage *sound_module_open(const sound_setup *setup, msx_error *error)
{
    sdl_output *output = allocate_zeroed(sizeof *output, error);
    if (!output)
        return NULL;
    uint32_t queue_ms = setup->interactive ? INTERACTIVE_QUEUE_MS : SOUND_CARD_QUEUE_MS;
    *output = (sdl_output){{sdl_write, sdl_finish, sdl_destroy, sdl_pause},
                           open_device_quietly(setup->rate),
                           (uint32_t)(setup->rate * queue_ms / 1000 * SOUND_FRAME_SIZE),
                           setup->interrupted};
    if (output->device)
        return &output->stage;
    error_set(error, "no audio device (%s)%s", SDL_GetError(),
              setup->interactive ? "" : "; use render to write a file instead");
    sdl_destroy(&output->stage);
    return NULL;
}
