/* Chooses a set of kernels. */
#include <string.h>

#include "opl4/kernels/kernels.h"

static const struct {
    const char *name;
    const opl4_kernels *(*get)(void);
} sets[] = {
    {"portable", opl4_kernels_portable},
    {"avx2", opl4_kernels_avx2},
    {"avx512", opl4_kernels_avx512},
    {"neon", opl4_kernels_neon},
};

enum { SET_COUNT = sizeof sets / sizeof *sets };

const char *opl4_kernels_name(size_t index)
{
    return index < SET_COUNT ? sets[index].name : NULL;
}

const opl4_kernels *opl4_kernels_find(const char *name)
{
    for (size_t i = 0; i < SET_COUNT; i++)
        if (!strcmp(name, sets[i].name))
            return sets[i].get();
    return NULL;
}

const opl4_kernels *opl4_kernels_best(void)
{
    const opl4_kernels *best = NULL;
    for (size_t i = SET_COUNT; !best && i--;)
        best = sets[i].get();
    return best;
}
