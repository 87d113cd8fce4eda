/* Compares kernels with the portable ones on random input. It needs no Check, for cross builds. */
#ifndef TESTS_KERNEL_CHECKS_H
#define TESTS_KERNEL_CHECKS_H

#include "opl4/opl4.h"

enum { KERNEL_CHECKS = 11 };

/* The round in which a kernel first gives another result, or -1. */
int kernel_first_difference(const opl4_kernels *set, int check);

#endif
