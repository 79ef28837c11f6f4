/* What the library finds around it: control groups, resource limits, and a CSDP that takes signals.
 */
#include "file_fixture.h"

#include "base/allowance.h"
#include "base/call.h"
#include "order/sdp.h"

#include <csdp/declarations.h>

#include <math.h>
#include <signal.h>
#include <sys/resource.h>

static void put_limit(const char *folder, const char *leaf, const char *content)
{
    char path[100];
    (void)snprintf(path, sizeof path, "%s/%s", folder, leaf);
    (void)mkdir(folder, 0700);
    put_text(path, content);
}

static double limit_for(const char *membership)
{
    put_text("membership", membership);
    return allowance_of_group("membership", "top");
}

START_TEST(the_least_limit_of_the_groups_above_counts)
{
    put_limit("top", "memory.max", "9000\n");
    put_limit("top/a", "memory.max", "5000\n");
    put_limit("top/a/b", "memory.max", "max\n");
    put_limit("top/memory", "memory.limit_in_bytes", "9223372036854771712\n");
    put_limit("top/memory/c", "memory.limit_in_bytes", "3000\n");
    ck_assert_double_eq(limit_for("0::/a/b\n"), 5000);
    ck_assert_double_eq(limit_for("0::/\n"), 9000);
    ck_assert_double_eq(limit_for("0::/not/mounted/here\n"), 9000);
    ck_assert_double_eq(limit_for("5:cpu:/a\n4:blkio,memory:/c/d\n0::/\n"), 3000);
    ck_assert_double_gt(limit_for("4:memory:/\n"), 1e18);
    ck_assert(isinf(limit_for("5:cpu:/c\nnonsense\n:\n")));
    ck_assert(isinf(allowance_of_group("missing", "top")));
}
END_TEST

START_TEST(the_default_limit_sees_the_group)
{
    ck_assert_double_le((double)nqv_context_memory_limit(context),
                        allowance_of_group("/proc/self/cgroup", "/sys/fs/cgroup") / 2);
}
END_TEST

START_TEST(the_default_limit_leaves_room_for_blas)
{
    struct rlimit before;
    size_t limits[2];
    ck_assert_int_eq(getrlimit(RLIMIT_DATA, &before), 0);
    for (size_t i = 0; i < 2; i++) {
        setrlimit(RLIMIT_DATA, &(struct rlimit){(rlim_t)(150 + 150 * i) << 20, before.rlim_max});
        limits[i] = allowance_default_limit();
    }
    ck_assert_int_eq(setrlimit(RLIMIT_DATA, &before), 0);
    ck_assert_uint_eq(limits[0], 0);
    ck_assert_uint_eq(limits[1], 54 << 20);
}
END_TEST

static const int taken[] = {SIGTERM, SIGINT, SIGQUIT, SIGXCPU};
static volatile sig_atomic_t heard_by_host;
static volatile sig_atomic_t heard_by_solver;

static void host_handler(int number)
{
    heard_by_host = number;
}

static void solver_handler(int number)
{
    heard_by_solver = number;
}

/* Stands before the real solver. It takes the signals as upstream CSDP does, and one arrives. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN */
int sdp(int n, int k, struct blockmatrix C, double *a, double constant_offset,
        struct constraintmatrix *constraints, struct sparseblock **byblocks,
        struct constraintmatrix fill, struct blockmatrix X, double *y, struct blockmatrix Z,
        struct blockmatrix cholxinv, struct blockmatrix cholzinv, double *pobj, double *dobj,
        struct blockmatrix work1, struct blockmatrix work2, struct blockmatrix work3,
        double *workvec1, double *workvec2, double *workvec3, double *workvec4, double *workvec5,
        double *workvec6, double *workvec7, double *workvec8, double *diagO,
        struct blockmatrix bestx, double *besty, struct blockmatrix bestz, struct blockmatrix Zi,
        double *O, double *rhs, struct blockmatrix dZ, struct blockmatrix dX, double *dy,
        double *dy1, double *Fp, int printlevel, struct paramstruc parameters)
/* NOLINTEND */
{
    for (int i = 0; i < COUNT_OF(taken); i++)
        (void)signal(taken[i], solver_handler);
    return raise(SIGQUIT);
}

START_TEST(the_hosts_handlers_outlast_the_solver)
{
    struct sigaction before[COUNT_OF(taken)];
    struct sigaction own = {.sa_handler = host_handler, .sa_flags = SA_NODEFER};
    for (int i = 0; i < COUNT_OF(taken); i++)
        sigaction(taken[i], i == 0 ? NULL : &own, &before[i]);
    (void)call_begin(context);
    for (int round = 0; round < 2; round++) {
        heard_by_host = 0;
        ck_assert_ptr_nonnull(sdp_minimax(context, (amplitude[]){1, 0, 0, -1}, 2, 1));
        ck_assert_int_eq(heard_by_host, SIGQUIT);
        ck_assert_int_eq(heard_by_solver, 0);
    }
    for (int i = 0; i < COUNT_OF(taken); i++) {
        struct sigaction after;
        sigaction(taken[i], &before[i], &after);
        ck_assert(after.sa_handler == (i == 0 ? before[i].sa_handler : host_handler));
        ck_assert(i == 0 || after.sa_flags & SA_NODEFER);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("system");
    TCase *tests = scratch_case(suite, "system");
    tcase_add_test(tests, the_least_limit_of_the_groups_above_counts);
    tcase_add_test(tests, the_default_limit_sees_the_group);
    tcase_add_test(tests, the_default_limit_leaves_room_for_blas);
    tcase_add_test(tests, the_hosts_handlers_outlast_the_solver);
    return suite;
}
