/* Folders, playlists, archives and disks, and info. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/hosts/cli/probe.h"
#include "tests/hosts/cli/pty.h"
#include "tests/input/pack.h"

/* Prints the songs' names and lengths, in their order. */
#define LIST(what)                                                                                 \
    "moonsound info --json " what                                                                  \
    " | sed -n 's/.*file\": \"\\([^\"]*\\).*length\": \\([0-9]*\\).*/\\1 \\2/p'"

static char song[4][1024];
static size_t song_size[4];

/* Song n lasts n seconds. */
static void set_up(void)
{
    command_setup();
    for (int n = 1; n <= 3; n++) {
        command_result made =
            command_run("echo wait %ds | moonsound render - -o s.vgm && cat s.vgm && rm s.vgm", n);
        ck_assert_uint_lt(made.out_size, sizeof song[n]);
        song_size[n] = made.out_size;
        memcpy(song[n], made.out, made.out_size);
    }
}

static void write_bytes(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(name, "wb");
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    fclose(file);
}

static void write_song(const char *name, int n)
{
    write_bytes(name, song[n], song_size[n]);
}

static void pack_text(pack *to, const char *name, const char *text)
{
    pack_add(to, name, text, strlen(text));
}

START_TEST(a_folders_songs_come_by_name_unless_it_has_a_playlist)
{
    command_expect("mkdir -p d/Sub d/.git; echo 10 END > d/a.bas; echo x | gzip > d/notes.gz; "
                   "mkfifo d/pipe.vgm; "
                   "echo x > d/._b.vgm; ln -s .. d/Sub/loop",
                   0, "", "");
    write_song("d/C.vgm", 1);
    write_song("d/b", 2);
    write_song("d/Sub/a.vgz", 3);
    write_song("d/.git/a.vgm", 3);
    command_expect(LIST("d"), 0, "d/b 2\nd/C.vgm 1\nd/Sub/a.vgz 3\n", "");
    command_write_file("d/list.M3U", "sub\\A.VGZ\r\ngone.vgm\r\n.\\c.vgm\r\n");
    command_expect(LIST("d/"), 0, "d/Sub/a.vgz 3\nd/C.vgm 1\nd/b 2\n", "");
}
END_TEST

static const char *const savings[] = {"cat", "(printf '\\357\\273\\277'; sed 's/$/\\r/')",
                                      "iconv -t UTF-16", "iconv -t CP1252", "iconv -t CP437"};

START_TEST(a_playlist_from_any_system_finds_its_songs)
{
    command_expect("mkdir -p d/Sub; echo 10 PRINT 1 > d/a.bas", 0, "", "");
    write_song("d/Sub/Caf\xC3\xA9.vgm", 1);
    write_song("d/2 b.vgm", 2);
    write_song("up.vgm", 3);
    pack_files("d/p.zip", ZIP_ARCHIVE, "up.vgm");
    command_write_file("list", "#EXTM3U\n#EXTINF:1,x\nSUB\\CAF\xC3\x89.VGM\n\n  C:\\Music\\2 B.vgm "
                               "\n../up.vgm\na.bas\nP.ZIP/up.vgm\nfile:///none/2%20b.vgm");
    ck_assert_int_eq(command_run("export LC_ALL=C.UTF-8; %s < list > d/l.m3u", savings[_i]).status,
                     0);
    command_expect(
        LIST("d/l.m3u"), 0,
        "d/Sub/Caf\xC3\xA9.vgm 1\nd/2 b.vgm 2\nd/../up.vgm 3\nd/p.zip/up.vgm 3\nd/2 b.vgm 2\n", "");
}
END_TEST

START_TEST(a_playlists_faults_have_their_line)
{
    write_song("a.vgm", 1);
    command_write_file("l.m3u", "l.m3u\ngone.vgm\na.vgm\n");
    command_expect("moonsound render l.m3u -o d/; echo $? d/*", 0, "2 d/a.wav\n",
                   "l.m3u:2: there is no file 'gone.vgm'\n");
    command_expect("echo '# none' > l.m3u; moonsound run l.m3u", 2, "",
                   "l.m3u: it names no VGM file or MoonBlaster song\n");
}
END_TEST

START_TEST(an_archive_has_songs_and_any_member_can_be_picked)
{
    pack *to = pack_open("p", _i ? LZH_ARCHIVE : ZIP_ARCHIVE);
    pack_add(to, "a.vgm", song[1], song_size[1]);
    pack_add(to, "b.vgz", song[2], song_size[2]);
    pack_text(to, "TUNE.BAS", "10 PRINT 7\n");
    pack_text(to, "p.m3u", "B.VGZ\r\n");
    pack_close(to);
    command_expect(LIST("p"), 0, "p/b.vgz 2\np/a.vgm 1\n", "");
    command_expect("moonsound check p && moonsound run p/tune.bas", 0, " 7 \n", "");
    command_expect("moonsound run p/none", 2, "", "p/none: there is no such file in there\n");
    command_expect("moonsound run p --record x", 2, "",
                   "moonsound: --record takes only one song; pick one, as in pack.zip/NAME\n");
    command_expect("cp p p.vgm; moonsound render p.vgm/a.vgm -o p.vgm; cmp p p.vgm", 0, "",
                   "p.vgm: this is also an input, and would be lost; choose another name\n");
    ck_assert_ptr_nonnull(strstr(command_run("moonsound render p -o a.wav").err, "-o DIR/"));
}
END_TEST

START_TEST(render_keeps_each_song_apart_and_inside_the_folder)
{
    static const char *const names[] = {"../../up.vgm", "/abs.vgm", "a (2).vgm",    "a.vgm",
                                        "sub/A.vgz",    "..",       "e\x1B[2J.vgm", "link.vgm"};
    pack *to = pack_open("p.zip", ZIP_ARCHIVE);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        pack_add(to, names[i], song[1 + i % 3], song_size[1 + i % 3]);
    pack_text(to, "bad.vgm", "Vgm ");
    pack_close(to);
    command_expect("mkdir -p x/y; ln -s ../../outside x/y/link.raw; moonsound render p.zip -o x/y "
                   "--format RAW 2> log; "
                   "echo $?; cut -d: -f1 log; rm log; find . -type f ! -name p.zip -printf '%p "
                   "%s\\n' | LC_ALL=C sort",
                   0,
                   "2\np.zip/bad.vgm\nx/y/link.raw\n./x/y/A (3).raw 352800\n./x/y/_.raw "
                   "529200\n./x/y/a (2).raw 529200\n./x/y/a.raw 176400\n"
                   "./x/y/abs.raw 352800\n./x/y/e_[2J.raw 176400\n./x/y/up.raw 176400\n",
                   "");
}
END_TEST

START_TEST(render_spares_the_songs_that_are_yet_to_come)
{
    command_expect("mkdir d", 0, "", "");
    write_song("d/a.bin", 1);
    write_song("d/a.vgm", 2);
    command_expect("moonsound render d -o d --format vgm; " LIST("d/a.vgm"), 0, "d/a.vgm 2\n",
                   "d/a.vgm: this is also an input, and would be lost; choose another name\n");
    command_expect("moonsound render d -o e/ --format mp3 2>&1 | cut -d';' -f1; ls", 0,
                   "moonsound: --format takes wav, flac, raw, vgm, vgz or svg\nd\n", "");
}
END_TEST

START_TEST(too_many_files_or_too_large_a_one_are_refused)
{
    pack *to = pack_open("many.lzh", LZH_ARCHIVE);
    for (int i = 0; i <= 50000; i++)
        pack_text(to, "a", "");
    pack_close(to);
    ck_assert_ptr_nonnull(strstr(command_run("moonsound run many.lzh").err, "50000"));

    size_t size = ((size_t)128 << 20) + 1;
    char *zeros = calloc(size, 1);
    to = pack_open("big.zip", ZIP_ARCHIVE);
    pack_add(to, "a.vgm", zeros, size);
    pack_add(to, "b.vgm", song[1], song_size[1]);
    pack_close(to);
    free(zeros);
    command_expect(LIST("big.zip 2> log") "; cut -d: -f1 log", 0,
                   "big.zip/b.vgm 1\nbig.zip/a.vgm\n", "");
    command_expect(
        "truncate -s 33M a.dsk; moonsound run a.dsk", 2, "",
        "a.dsk: the file is larger than 32 MiB, the limit for a disk image; shorten it\n");
}
END_TEST

/* --- A disk of 720 KiB: two FATs of 3 sectors, 112 entries, and clusters of 1 KiB */

enum { FAT_AT = 512, FAT_SIZE = 1536, ROOT_AT = 3584, DATA_AT = 7168, DISK_SIZE = 737280 };
static uint8_t disk[DISK_SIZE];

static void link_cluster(unsigned cluster, unsigned next)
{
    for (uint8_t *fat = disk + FAT_AT; fat < disk + ROOT_AT; fat += FAT_SIZE) {
        fat[cluster * 3 / 2] |= next << cluster % 2 * 4;
        fat[cluster * 3 / 2 + 1] |= next << cluster % 2 * 4 >> 8;
    }
}

static uint8_t *cluster_at(size_t cluster)
{
    return disk + DATA_AT + (cluster - 2) * 1024;
}

static void put_entry(uint8_t *entry, const char *name, uint8_t attributes, unsigned cluster,
                      size_t size)
{
    for (int i = 0; i < 11; i++)
        entry[i] = name[i];
    entry[11] = attributes;
    entry[26] = cluster;
    entry[28] = size;
    entry[29] = size >> 8;
}

static void make_disk(void)
{
    static const uint8_t boot[] = {0xEB, 0xFE, 0x90, 'T', 'E', 'S', 'T', 0,    0, 0,    0, 0,
                                   2,    2,    1,    0,   2,   112, 0,   0xA0, 5, 0xF9, 3};
    memset(disk, 0, sizeof disk);
    memcpy(disk, boot, sizeof boot);
    link_cluster(0, 0xFF9);
    link_cluster(1, 0xFFF);
    uint8_t *root = disk + ROOT_AT;
    put_entry(root, "LABEL   VGM", 0x08, 0, 0);
    put_entry(root + 32, "\xE5OST    VGM", 0, 2, 9);
    put_entry(root + 64, "ONE     VGM", 0, 2, song_size[1]);
    memcpy(cluster_at(2), song[1], song_size[1]);
    /* This one goes backwards over the disk. */
    put_entry(root + 96, "TUNE    BAS", 0, 7, 1024 + 11);
    link_cluster(7, 4);
    memset(cluster_at(7), '\n', 1024);
    sprintf((char *)cluster_at(7) + 1013, "10 PRINT 1\n");
    sprintf((char *)cluster_at(4), "20 PRINT 2\n");
    put_entry(root + 128, "MORE       ", 0x10, 5, 0);
    put_entry(cluster_at(5), "..         ", 0x10, 0, 0);
    put_entry(cluster_at(5) + 32, "AGAIN      ", 0x10, 5, 0);
    put_entry(cluster_at(5) + 64, "TWO     VGM", 0, 6, song_size[2]);
    memcpy(cluster_at(6), song[2], song_size[2]);
}

START_TEST(a_disk_is_read_whatever_its_boot_sector_holds)
{
    make_disk();
    if (_i == 1 || _i == 2)
        memset(disk, _i == 1 ? 0 : 0xC9, 512);
    if (_i == 3)
        disk[22] = 2; /* the FAT of a disk with one side */
    write_bytes("a.DSK", disk, _i == 4 ? 16384 : sizeof disk);
    command_expect(LIST("a.DSK"), 0, "a.DSK/MORE/TWO.VGM 2\na.DSK/ONE.VGM 1\n", "");
    command_expect("moonsound run a.DSK/tune.bas", 0, " 1 \n 2 \n", "");
}
END_TEST

START_TEST(a_damaged_disk_says_where)
{
    make_disk();
    put_entry(disk + ROOT_AT + 160, "LOOP    VGM", 0, 8, 3000);
    link_cluster(8, 8);
    write_bytes("a.dsk", disk, sizeof disk);
    command_expect(LIST("a.dsk"), 0, "a.dsk/MORE/TWO.VGM 2\na.dsk/ONE.VGM 1\n",
                   "a.dsk/LOOP.VGM: the disk is damaged or cut short at byte 1024 of this file\n");
    command_expect(
        "head -c 4000 a.dsk > b.dsk; head -c 9999 /dev/zero > c.dsk; moonsound run b.dsk c.dsk", 2,
        "",
        "b.dsk: the disk image is cut short at byte 4000, in its directory\n"
        "c.dsk: this disk has no FAT12 files; try 'moonsound openmsx -diska FILE'\n");
}
END_TEST

/* --- info and play */

START_TEST(info_finds_the_ram_and_the_rom_that_a_program_needs)
{
    command_expect("cp '" SOURCE_DIR "/tests/hosts/cli/faults/beyond-sram.bas' a.bas; moonsound "
                   "render a.bas --sram 2048 -o a.vgm;"
                   "cp '" SOURCE_DIR "/examples/basic/romtone.bas' b.bas; echo 1 GOTO 1 > c.bas;"
                   "moonsound info a.vgm b.bas c.bas | grep -e RAM -e ROM -e more",
                   0,
                   "  RAM        512 KiB\n  ROM tones  no\n  RAM        0 KiB\n  ROM tones  yes\n"
                   "  length     more than ten minutes\n  RAM        0 KiB\n  ROM tones  no\n",
                   "");
}
END_TEST

START_TEST(json_keeps_any_name_as_text)
{
    write_song("\"\\\n\xFF\xC3\xA9.vgm", 2);
    command_expect("moonsound info --json *.vgm none", 2,
                   "[\n  {\"file\": \"\\u0022\\u005C\\u000A\\uFFFD\xC3\xA9.vgm\", \"title\": null, "
                   "\"author\": null, \"game\": null, \"length\": 2.000, "
                   "\"loop\": null, \"chips\": [\"moonsound\"], \"kit\": null, \"kit_missing\": "
                   "false, \"ram_kib\": 0, \"rom_tones\": false}\n]\n",
                   "none: cannot read it: No such file or directory\n");
}
END_TEST

START_TEST(keys_seek_and_go_back)
{
    command_write_file("a", "in 10 55\nwait 600s\n");
    command_write_file("b", "wait 70s\n");
    pty_start(
        "LC_ALL=C NO_COLOR=1 SDL_AUDIODRIVER=dummy moonsound play a none b 2>&1; echo ended $?");
    pty_expect(" / 10:00  a");
    pty_type("\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C\x1B[C.");
    pty_expect("playing 1:05");
    pty_type("\x1B[D,");
    pty_expect("playing 0:5");
    pty_type("n");
    pty_expect(" / 1:10  b");
    pty_type("b");
    pty_expect("playing 0:00 / 10:00  a");
    pty_type("q");
    pty_expect("ended 2");
    pty_finish(0);
}
END_TEST

START_TEST(shuffle_plays_each_song_once_in_another_order)
{
    command_expect(
        "for n in $(seq 10 29); do echo 1 PRINT $n > $n; done; seq 10 29 > sorted; "
        "SDL_AUDIODRIVER=dummy moonsound play --shuffle --seconds 0.02 ?? | tr -d ' ' > order; "
        "! cmp -s order sorted && sort order | cmp - sorted",
        0, "", "");
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("collections");
    tcase_add_checked_fixture(tests, set_up, command_teardown);
    tcase_add_test(tests, a_folders_songs_come_by_name_unless_it_has_a_playlist);
    ADD_TABLE_TEST(tests, a_playlist_from_any_system_finds_its_songs, savings);
    tcase_add_test(tests, a_playlists_faults_have_their_line);
    tcase_add_loop_test(tests, an_archive_has_songs_and_any_member_can_be_picked, 0, 2);
    tcase_add_test(tests, render_keeps_each_song_apart_and_inside_the_folder);
    tcase_add_test(tests, render_spares_the_songs_that_are_yet_to_come);
    tcase_add_test(tests, too_many_files_or_too_large_a_one_are_refused);
    tcase_add_loop_test(tests, a_disk_is_read_whatever_its_boot_sector_holds, 0, 5);
    tcase_add_test(tests, a_damaged_disk_says_where);
    tcase_add_test(tests, info_finds_the_ram_and_the_rom_that_a_program_needs);
    tcase_add_test(tests, json_keeps_any_name_as_text);
    tcase_add_test(tests, keys_seek_and_go_back);
    tcase_add_test(tests, shuffle_plays_each_song_once_in_another_order);
    return run_case("collections", tests);
}
