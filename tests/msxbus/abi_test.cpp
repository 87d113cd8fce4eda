// Most emulators are written in C++. The header comes first, so that it has to stand alone.
#include "msxbus/msx_plugin.h"

#include "msxbus/msxbus.h"
#include "tests/msxbus/fake_plugin.h"

extern "C" {
#include "tests/support/suite.h"
}

START_TEST(cpp_reads_what_c_wrote)
{
    msxbus_module *module = msxbus_module_open(FAKE_PLUGIN, nullptr);
    ck_assert_ptr_nonnull(module);
    const msx_plugin *plugin = msxbus_module_plugin(module);
    ck_assert_uint_eq(plugin->size, sizeof(msx_plugin));
    ck_assert(MSX_HAS_MEMBER(msx_plugin, plugin, extension));
    ck_assert_str_eq(plugin->streams[1].name, "tap");
    msxbus_module_close(module);
}
END_TEST

int main()
{
    TCase *tests = tcase_create("C++");
    tcase_add_test(tests, cpp_reads_what_c_wrote);
    return run_case("ABI", tests);
}
