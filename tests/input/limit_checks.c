#include "tests/input/limit_checks.h"

#include "tests/hosts/cli/probe.h"
#include "tests/support/text.h"

/* AddressSanitizer needs terabytes of address space, so it caps each allocation instead. */
#ifdef __SANITIZE_ADDRESS__
#define CAPS "ulimit -t 10; export ASAN_OPTIONS=$ASAN_OPTIONS:max_allocation_size_mb=200; "
#else
#define CAPS "ulimit -t 3; ulimit -v 262144; "
#endif

#define TOO_LARGE(mib, kind)                                                                       \
    ": the file is larger than " #mib " MiB, the limit for " kind "; shorten it\n"
#define TOO_LONG(time)                                                                             \
    ": it lasts more than " time "; give --seconds to say how much of it is wanted\n"
#define MANIFEST " > bare/data/manifest.xml; moonsound rom list"
/* A YMF262's header, then 58,255 waits of 65,535 samples. */
#define LONG_LOG                                                                                   \
    "(printf 'Vgm 0000\\121\\001'; head -c 42 /dev/zero; printf '\\114'; head -c 39 /dev/zero;"    \
    "printf '\\000\\000\\332'; head -c 33 /dev/zero; yes a | head -n 58255 | tr -d '\\n' | sed "   \
    "'s/a/a\\xFF\\xFF/g'; printf f) > t;"

typedef struct refusal {
    const char *line;
    int status;
    const char *err;
} refusal;

static const refusal programs[] = {
    {"yes '#' | head -n 9999 > t; truncate -s 4097M t; moonsound run t", 2,
     "t" TOO_LARGE(4096, "a trace")},
    {"yes '10 REM' | head -n 999 > t; truncate -s 5M t; moonsound run t", 2,
     "t" TOO_LARGE(4, "a listing")},
    {"yes \"10 '$(printf %200s)\" | moonsound run -", 2, TOO_LARGE(4, "a listing")},
    {"echo 'Vgm ' > t; truncate -s 129M t; moonsound run t", 2, "t" TOO_LARGE(128, "a log")},
    {"(echo 'Vgm ' | gzip; head -c 4200000 /dev/zero | gzip > 0; cat $(yes 0 | head -n 999)) > t;"
     "moonsound run t; moonsound run - --rom t < /dev/null",
     2,
     "t: the log is larger than 128 MiB when unpacked; split it\n"
     "<stdin>: --rom: t: too large for this ROM, which has 2097152 bytes\n"},
    {"tr '\\0' '#' < /dev/zero | moonsound run -", 2,
     "<stdin>:1: the line is longer than 16 MiB; split it\n"},
    {"echo wait 86400.001s > t; moonsound run t && moonsound render t -o a.raw --seconds 0.1 &&"
     "moonsound render t -o b.raw",
     2, "t" TOO_LONG("24 hours")},
    {LONG_LOG "moonsound run t", 2, "t" TOO_LONG("24 hours")},
    {"echo '10 CLS:GOTO 10' > t; moonsound render t --device probe --tap tone -o /dev/null", 2,
     "t" TOO_LONG("1 hour")},
    {"echo \"10 A=$(printf %130s | tr ' ' -)1\" > t; moonsound run t", 1, "t:10: Out of memory"},
    {"echo '10 GOSUB 10' > t; moonsound run t", 1, "t:10: Out of memory"},
    {"echo '10 FOR I=1 TO 2:GOSUB 10' > t; moonsound run t", 1, "t:10: Out of memory"},
    {"echo '10 DEF FNA(X)=FNA(X):?FNA(1)' > t; moonsound run t", 1, "t:10: Out of memory"},
};

static const refusal manifests[] = {
    {"yes '' | head -c 1048577" MANIFEST, 2, TOO_LARGE(1, "a manifest")},
    {"yes '<a>' | head -n 200000" MANIFEST, 2,
     ":65: the elements are nested more than 64 deep; close some\n"},
    {"(echo '<a'; seq -f 'a%g=\"\"' 90000; echo '/>')" MANIFEST, 2,
     ":1: the tag is longer than 16 KiB"},
};

static void expect_refusal(const refusal *wanted)
{
    command_result result = command_run(CAPS "%s", wanted->line);
    assert_contains(result.err, wanted->err);
    ck_assert_int_eq(result.status, wanted->status);
}

START_TEST(a_program_past_a_limit_is_refused)
{
    command_avoid_valgrind();
    expect_refusal(&programs[_i]);
}
END_TEST

START_TEST(a_manifest_past_a_limit_is_refused)
{
    command_drop_free_rom();
    for (size_t i = 0; i < sizeof manifests / sizeof *manifests; i++)
        expect_refusal(&manifests[i]);
}
END_TEST

START_TEST(a_program_too_large_for_an_msx_has_no_memory_free)
{
    command_expect("(echo '1 ?FRE(0):A=1'; seq -f \"%g '$(printf %200s)\" 2 150) | moonsound run -",
                   1, " 0 \nOut of memory in 1\n", "<stdin>:1: Out of memory: 1 PRINTFRE(0):A=1\n");
}
END_TEST

void add_limit_checks(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_program_past_a_limit_is_refused, programs);
    tcase_add_test(tests, a_manifest_past_a_limit_is_refused);
    tcase_add_test(tests, a_program_too_large_for_an_msx_has_no_memory_free);
}
