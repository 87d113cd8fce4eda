#include <stdio.h>
#include <stdlib.h>

#include "msxbus/msxbus.h"
#include "roms-manifest/manifest.h"
#include "tests/roms-manifest/find_cartridge.h"
#include "tests/roms-manifest/synthetic_rom.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"
#include "tests/support/text.h"

static msx_error error;

START_TEST(version_1_is_read)
{
    manifest *list = manifest_load(SYNTHETIC_MANIFEST, &error);
    ck_assert_msg(list, "%s", error.text);
    const manifest_cartridge *first = manifest_cartridge_at(list, 0);
    ck_assert_str_eq(first->title, "Test & cartridge");
    ck_assert_uint_eq(first->port_count, 2);
    ck_assert_mem_eq(first->ports, "\x7E\xC4", 2);
    ck_assert_uint_eq(first->sram_count, 2);
    ck_assert_uint_eq(first->sram_kib[0], 64);
    ck_assert_uint_eq(first->default_sram_kib, 256);
    ck_assert_str_eq(manifest_find_rom(list, "moonsound", "rom")->file, "test.rom");
    ck_assert_ptr_null(manifest_find_rom(list, "bare", "rom"));
    ck_assert_ptr_null(manifest_find_rom(list, "none", "rom"));
    ck_assert_str_eq(manifest_cartridge_at(list, 1)->name, "bare");
    ck_assert_ptr_null(manifest_cartridge_at(list, 2));
    manifest_free(list);
}
END_TEST

START_TEST(without_a_mark_the_first_sram_size_is_the_default)
{
    command_run("sed 's/default=.true.//' '%s' > m.xml", SYNTHETIC_MANIFEST);
    manifest *list = manifest_load("m.xml", &error);
    ck_assert_msg(list, "%s", error.text);
    ck_assert_uint_eq(manifest_cartridge_at(list, 0)->default_sram_kib, 64);
    manifest_free(list);
}
END_TEST

/* An edit for sed, and the error that it brings. */
static const char *const faults[][2] = {
    {"d", "m.xml: cannot be read as XML: the file is empty"},
    {"$d", "m.xml:3: cannot be read as XML: <manifest> is never closed"},
    {"s,/cartridge,/cartrige,", "XML: </cartrige> does not close the <cartridge> of line 4"},
    {"5s,/>,>,", "XML: </cartridge> does not close the <port> of line 5"},
    {"5s,$,</prot>,", "m.xml:5: cannot be read as XML: </prot> does not close"},
    {"5s,<port,<>,", "m.xml:5: cannot be read as XML: a tag's name must come straight"},
    {"5s,/>,,", "m.xml:5: cannot be read as XML: a tag has a stray character, or lacks its '>'"},
    {"s/\"64\"/64/", "m.xml:7: cannot be read as XML: an attribute stands twice, or is not"},
    {"$s/$/x/", "XML: there is text after the last tag"},
    {"5s/^/<!--/", "m.xml:5: cannot be read as XML: a comment lacks its '-->'"},
    {"5s/^/<![CDATA[/", "m.xml:5: cannot be read as XML: '<![CDATA[' lacks"},
    {"5s/^/<?x?>/", "m.xml:5: cannot be read as XML: '<?' lacks its '?>', or is not at the start"},
    {"$s/$/<!x/", "XML: '<!' lacks its '>'"},
    {"s/manifest/list/", "m.xml:3: the root element must be <manifest>"},
    {"s/n=\"1\"/n=\"2\"/", "m.xml:3: format version 2 is too new"},
    {"s/7e/17e/", "m.xml:5: <port> needs the attribute 'number', with 2 hexadecimal digits"},
    {"s/\"64\"/\"-1\"/", "m.xml:7: <sram> needs the attribute 'kib'"},
    {"s/2097152/2M/", "m.xml:10: <rom> needs the attribute 'size'"},
    {"s,test.rom,../x,", "'file', with a plain file name"},
    {"s,<sram kib=.64.,<memory key=\"k\" title=\"t\",",
     "m.xml:7: <memory> needs the attribute 'max-size'"},
    {"/sha1=/d", "'sha1', with 40 hexadecimal digits"},
    {"s/<sram /<sram\xC2\xA0/", "m.xml:7: the line has a no-break space"},
    {"s/\"64\"/“64”/", "m.xml:7: the line has a curly quote"},
};

START_TEST(a_fault_is_named_with_its_line)
{
    command_run("sed '%s' '%s' > m.xml", faults[_i][0], SYNTHETIC_MANIFEST);
    ck_assert_ptr_null(manifest_load("m.xml", &error));
    assert_contains(error.text, faults[_i][1]);
}
END_TEST

START_TEST(a_rom_is_found_under_a_repeated_name)
{
    command_run("sed 's,<cartridge ,<cartridge name=\"MoonSound\" title=\"t\"/>&,' '%s' > m.xml",
                SYNTHETIC_MANIFEST);
    manifest *list = manifest_load("m.xml", &error);
    ck_assert_uint_eq(find_cartridge(list, "moonsound")->rom_count, 0);
    const manifest_rom *rom = manifest_find_rom(list, "moonsound", "rom");
    ck_assert_ptr_nonnull(rom);
    ck_assert_str_eq(rom->file, "test.rom");
    manifest_free(list);
}
END_TEST

/* The encoding that is declared, and a filter that saves the file. */
static const char *const savings[][2] = {
    {"UTF-8", "sed '1s/^/\\xEF\\xBB\\xBF/; s/$/\\r/'; printf '\\032\\000'"},
    {"UTF-16", "tr '\\n' '\\r' | iconv -f UTF-8 -t UTF-16"},
    {"UTF-16BE", "iconv -f UTF-8 -t UTF-16BE"},
    {"UTF-16", "cat"},
    {"ISO-8859-1", "iconv -f UTF-8 -t ISO-8859-1"},
    {"Shift_JIS", "iconv -f UTF-8 -t SHIFT_JIS"},
    {"Shift_JIS", "sed 's/<a>/①/; s/encoding/ENCODING/' | iconv -f UTF-8 -t CP932"},
};

START_TEST(every_saving_gives_the_same_manifest)
{
    command_write_file("clean", "<!-- ± <a> ' -->\n\n<MANIFEST Version='1'>\n"
                                "<Cartridge\tNAME='MoonSound' title='A ± B'>\n"
                                "<SRAM KiB='64' Default='TRUE'/><Port Number='c4'/>\n"
                                "<Memory KEY='ROM-A' title='>' max-size='1'/>\n"
                                "</Cartridge></MANIFEST>\n");
    command_run("(echo '<?xml version=\"1.0\" encoding=\"%s\"?>'; cat clean) | (%s) > 'é m.xml'",
                savings[_i][0], savings[_i][1]);
    manifest *list = manifest_load("é m.xml", &error);
    ck_assert_msg(list, "%s", error.text);
    const manifest_cartridge *first = manifest_cartridge_at(list, 0);
    ck_assert_str_eq(first->name, "moonsound");
    ck_assert_str_eq(first->title, "A ± B");
    ck_assert_uint_eq(first->default_sram_kib, 64);
    ck_assert_uint_eq(first->ports[0], 0xC4);
    ck_assert_str_eq(first->memories[0].key, "rom-a");
    manifest_free(list);
}
END_TEST

static bool plugin_takes_sram(const msx_plugin *plugin, uint32_t kib)
{
    char value[16];
    snprintf(value, sizeof value, "%u", kib);
    msx_config config = {.size = sizeof config,
                         .tick_rate = 1000,
                         .options = &(msx_option){"sram", value},
                         .option_count = 1};
    msx_instance *instance = plugin->create(&config, NULL);
    plugin->destroy(instance);
    return instance != NULL;
}

static void compare_sram(const manifest_cartridge *entry, const msx_plugin *plugin)
{
    size_t listed = 0;
    for (uint32_t kib = 0; kib <= 4096; kib++)
        if (plugin_takes_sram(plugin, kib)) {
            ck_assert_uint_lt(listed, entry->sram_count);
            ck_assert_uint_eq(entry->sram_kib[listed++], kib);
        }
    ck_assert_uint_eq(listed, entry->sram_count);

    unsigned long default_kib = 0;
    for (size_t i = 0; i < plugin->option_count; i++)
        if (strcmp(plugin->options[i].key, "sram") == 0)
            default_kib = strtoul(plugin->options[i].default_value, NULL, 10);
    ck_assert_uint_eq(entry->default_sram_kib, default_kib);
}

static void compare_with_plugin(const manifest_cartridge *entry, const msx_plugin *plugin)
{
    ck_assert_str_eq(entry->title, plugin->title);
    ck_assert_uint_eq(entry->port_count, plugin->default_port_count);
    for (size_t i = 0; i < entry->port_count; i++)
        ck_assert(memchr(entry->ports, plugin->default_ports[i].number, entry->port_count));
    compare_sram(entry, plugin);
    ck_assert_uint_eq(entry->rom_count + entry->memory_count, plugin->rom_count);
    for (size_t i = 0; i < entry->memory_count; i++) {
        ck_assert_str_eq(entry->memories[i].key, plugin->roms[entry->rom_count + i].key);
        ck_assert_uint_eq(entry->memories[i].max_size, plugin->roms[entry->rom_count + i].max_size);
    }
    for (size_t i = 0; i < entry->rom_count; i++) {
        ck_assert_str_eq(entry->roms[i].key, plugin->roms[i].key);
        ck_assert_uint_eq(entry->roms[i].size, plugin->roms[i].min_size);
        ck_assert_uint_eq(entry->roms[i].size, plugin->roms[i].max_size);
    }
}

START_TEST(the_products_manifest_agrees_with_the_plugins)
{
    manifest *list = manifest_load(BUILD_DIR "/data/" MANIFEST_FILE, &error);
    ck_assert_msg(list, "%s", error.text);
    const manifest_cartridge *entry;
    size_t count = 0;
    for (; (entry = manifest_cartridge_at(list, count)) != NULL; count++) {
        char path[sizeof BUILD_DIR + 64];
        snprintf(path, sizeof path, BUILD_DIR "/plugin/.libs/%s.so", entry->name);
        msxbus_module *module = msxbus_module_open(path, &error);
        ck_assert_msg(module, "%s", error.text);
        compare_with_plugin(entry, msxbus_module_plugin(module));
        msxbus_module_close(module);
    }
    ck_assert_uint_eq(count, 3);
    manifest_free(list);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("manifest");
    tcase_add_checked_fixture(tests, command_setup, command_teardown);
    tcase_add_test(tests, a_rom_is_found_under_a_repeated_name);
    tcase_add_test(tests, version_1_is_read);
    tcase_add_test(tests, without_a_mark_the_first_sram_size_is_the_default);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, sizeof faults / sizeof *faults);
    tcase_add_loop_test(tests, every_saving_gives_the_same_manifest, 0,
                        sizeof savings / sizeof *savings);
    tcase_add_test(tests, the_products_manifest_agrees_with_the_plugins);
    return run_case("manifest", tests);
}
