#include "tests/opl4/kernel_checks.h"
#include "tests/support/suite.h"

START_TEST(every_set_equals_the_portable_one)
{
    ck_assert_str_eq(opl4_kernels_name(0), "portable");
    for (size_t i = 1; opl4_kernels_name(i); i++) {
        const opl4_kernels *set = opl4_kernels_find(opl4_kernels_name(i));
        int round = set ? kernel_first_difference(set, _i) : -1;
        ck_assert_msg(round < 0, "%s differs in round %d", opl4_kernels_name(i), round);
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("kernels");
    tcase_add_loop_test(tests, every_set_equals_the_portable_one, 0, KERNEL_CHECKS);
    return run_case("kernels", tests);
}
