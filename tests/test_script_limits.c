/* The reader as a guest: large and deep scripts, and little memory or time. */
#include "script_fixture.h"

#include "base/limits.h"

#include <pthread.h>
#include <stdbool.h>

/* Sanitizers make stack frames several times larger. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define STACK_BYTES (8 << 20)
#elif defined(__has_feature)
#define STACK_BYTES (__has_feature(address_sanitizer) ? 8 << 20 : 1 << 20)
#else
#define STACK_BYTES (1 << 20)
#endif

/* head, opening × count, middle, closing × count, tail. */
static const struct {
    size_t count;
    const char *parts[5];
    const char *expected;
} generated[] = {
    {200000, {"def p := proof [q] : { P0[q] }; ", "q *= X;\n", "", "", "{ P0[q] } end"}, "p holds"},
    {50000, {"def n := 0 end ", "def n := n + 1 end\n", "", "", "show n end"}, "50000"},
    {20000, {"def k := ", "|01> + ", "|10>", "", " end show 1 end"}, "1"},
    {100001, {"show ", "-", "1", "", " end"}, "-1"},
    {LIMIT_NESTING - 1,
     {"def p := proof [q] : ", "if M10[q] then ", "skip", " end", "; { I[q] } end"},
     "p holds"},
    {LIMIT_EXPRESSION_NESTING, {"show ", "sqrt(", "1", ")", " end"}, "1"},
    {100000, {"show ", "(", "1", ")", " end"}, "nested more than"},
    {100000, {"show ", "kron(", "X", ")", " end"}, "nested more than"},
    {100000, {"show ", "[", "1", "]", " end"}, "nested more than"},
    {100000, {"show program [q] : ", "(skip # ", "skip", ")", " end"}, "nested more than"},
    {100000, {"show program [q] : ", "while M10[q] do ", "skip", " end", " end"}, "nested more"},
    {100000, {"", "def s := ", "X", " end", ""}, "scopes and imports are nested more than"},
};

static void *run_in_thread(void *source)
{
    nqv_script *script = NULL;
    nqv_script_run_text(context, source, strlen(source), "main.nqpv", NULL, NULL, &script);
    return script;
}

START_TEST(long_scripts_run_and_deep_ones_are_refused)
{
    char *source = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&source, &length);
    for (size_t part = 0; part < 5; part++)
        for (size_t i = 0; i < (part % 2 ? generated[_i].count : 1); i++)
            (void)fputs(generated[_i].parts[part], out);
    ck_assert_int_eq(fclose(out), 0);
    pthread_attr_t small_stack;
    pthread_t thread;
    void *script = NULL;
    pthread_attr_init(&small_stack);
    pthread_attr_setstacksize(&small_stack, STACK_BYTES);
    ck_assert_int_eq(pthread_create(&thread, &small_stack, run_in_thread, source), 0);
    pthread_join(thread, &script);
    pthread_attr_destroy(&small_stack);
    free(source);
    assert_contains(transcript_of(script), generated[_i].expected);
    ck_assert_uint_eq(nqv_script_result_count(script), 1);
}
END_TEST

START_TEST(many_names_are_ordinary)
{
    FILE *out = fopen("many.nqpv", "w");
    (void)fputs("def n0 := 0 end\n", out);
    for (int i = 1; i <= 50000; i++)
        (void)fprintf(out, "def n%d := n%d + 1 end\n", i, i - 1);
    ck_assert_int_eq(fclose(out), 0);
    assert_case((script_case){"def m := import \"many.nqpv\" end show m.n50000 end", "50000"});
}
END_TEST

START_TEST(a_file_is_imported_once)
{
    for (int i = 0; i <= LIMIT_SCOPE_NESTING; i++) {
        char name[20];
        char source[100];
        (void)snprintf(name, sizeof name, "%d", i);
        (void)snprintf(source, sizeof source, "def a := import '%d' end def b := import '%d' end",
                       i - 1, i - 1);
        put_text(name, i ? source : "show 1 end");
    }
    assert_case((script_case){"example := import '63' end", "1"});
    assert_contains(transcript_of(run_text("example := import '64' end")), "nested more than 64");
}
END_TEST

START_TEST(a_huge_file_is_refused_unread)
{
    put_text("huge", "");
    ck_assert_int_eq(truncate("huge", (off_t)LIMIT_SCRIPT_BYTES + 1), 0);
    nqv_script *script;
    nqv_script_run_file(context, "huge", NULL, NULL, &script);
    assert_error(NQV_ERROR_LIMIT, "the limit for a script");
}
END_TEST

START_TEST(the_memory_limit_fails_one_command)
{
    nqv_context_set_memory_limit(context, 1 << 20);
    nqv_script *script = run_text("show diag(|00000000000000000000>) end show 1 end");
    assert_transcript(script, "1:6: this needs\n1");
    ck_assert_int_eq(nqv_result_status(nqv_script_result(script, 0)), NQV_ERROR_LIMIT);
}
END_TEST

static void wait_a_little(void *user, const nqv_result *result)
{
    (void)result;
    ++*(int *)user;
    usleep(600000);
}

START_TEST(the_time_limit_ends_the_run_with_one_error)
{
    const char *source = "def s := show 1 end\nshow 2 end end show 3 end";
    int heard = 0;
    nqv_script *script;
    nqv_context_set_time_limit(context, 0.5);
    ck_assert_int_eq(
        nqv_script_run_text(context, source, strlen(source), "", wait_a_little, &heard, &script),
        NQV_OK);
    assert_transcript(script, "1\n2:1: the time limit of 0.5 s has passed, so the rest");
    ck_assert_int_eq(heard, 2);
}
END_TEST

START_TEST(the_time_limit_still_binds_after_a_proof_that_it_cut_short)
{
    nqv_context_set_time_limit(context, 0.5);
    nqv_context_set_effort(context, 1e6);
    assert_case((script_case){
        "def p := proof [a b c d e f g h] : { Idiv2[a] }; repeat 1000000000000 do\n"
        "( a *= rx(1) # a *= ry(1) ); [a b c] *= CCX; [c d] *= CH; [d e f] *= CCX; [f g] *= CH;\n"
        "[g h] *= CH; [h a] *= CH end; { proj(|0+0+0+0+>)[a b c d e f g h] } end\n"
        "show 1 end",
        "p \n4:1: the time limit"});
}
END_TEST

static void cancel(void *user, const nqv_result *result)
{
    (void)user;
    (void)result;
    nqv_context_cancel(context);
}

START_TEST(cancelling_ends_the_run)
{
    const char *source = "setting EPS := 1e-3 end show 1 end show 2 end";
    nqv_script *script;
    ck_assert_int_eq(
        nqv_script_run_text(context, source, strlen(source), "", cancel, NULL, &script),
        NQV_ERROR_CANCELLED);
    ck_assert_ptr_null(script);
    ck_assert_double_eq(nqv_context_tolerance(context), 1e-7);
}
END_TEST

static const char varied[] =
    "setting EPS := 1e-6 end setting SILENT := false end\n"
    "def lib := import 'lib' end def s := def me := main end def U := [[0, 1], [1, 0]] end end\n"
    "save s.U at 'u' end def U := load 'u.npy' end def U := kron(U) end show s end\n"
    "def bad := nope end def f := program [q] : ( q *= U # repeat 3 do q *= lib.V end ) end\n"
    "def p := proof [q] : f; { inv: I[q] }; while M10[q] do q *= H end; { P0[q] I[q] } end\n"
    "def g := program [a] : b := 0; f; c *= X end setting EPS := 1 end show VAR99 end\n"
    "show p end show M10 end";

START_TEST(a_released_script_leaves_nothing_behind)
{
    put_text("lib", "def V := X end");
    nqv_script_release(run_text(varied));
    size_t used = nqv_context_memory_used(context);
    ck_assert_ptr_null(nqv_operator_builtin(context, "Earlier"));
    nqv_script *script = run_text(varied);
    assert_contains(transcript_of(script), "p holds");
    ck_assert_uint_eq(nqv_script_error_count(script), 1);
    nqv_result *result = nqv_script_result(script, 0);
    nqv_script_release(script);
    ck_assert_str_eq(nqv_result_text(result), "importing lib");
    nqv_result_release(result);
    ck_assert_uint_eq(nqv_context_memory_used(context), used);
    ck_assert_double_eq(nqv_context_tolerance(context), 1e-7);
    assert_error(NQV_ERROR_ARGUMENT, "Earlier");
}
END_TEST

static void *allocate_unless_last(void *user, size_t size)
{
    return --*(long *)user == 0 ? NULL : malloc(size);
}

static void release_block(void *user, void *block, size_t size)
{
    (void)user;
    (void)size;
    free(block);
}

START_TEST(each_allocation_may_fail)
{
    put_text("lib", "def V := X end");
    int descriptors = entries_in("/proc/self/fd");
    long countdown = 0;
    for (long failing = 2; countdown <= 0; failing++) {
        countdown = failing;
        nqv_context *ctx =
            nqv_context_new_with_allocator(allocate_unless_last, release_block, &countdown);
        nqv_script *script;
        nqv_status status =
            nqv_script_run_text(ctx, varied, strlen(varied), "main.nqpv", NULL, NULL, &script);
        ck_assert_msg(status == (countdown > 0 ? NQV_OK : NQV_ERROR_MEMORY),
                      "allocation %ld gave \"%s\" and\n%.1500s", failing, nqv_context_error(ctx),
                      transcript_of(script));
        nqv_context_free(ctx);
    }
    ck_assert_int_eq(entries_in("."), 2);
    ck_assert_int_eq(entries_in("/proc/self/fd"), descriptors);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("script limits");
    TCase *tests = scratch_case(suite, "guest");
    tcase_add_loop_test(tests, long_scripts_run_and_deep_ones_are_refused, 0, COUNT_OF(generated));
    tcase_add_test(tests, many_names_are_ordinary);
    tcase_add_test(tests, a_file_is_imported_once);
    tcase_add_test(tests, a_huge_file_is_refused_unread);
    tcase_add_test(tests, the_memory_limit_fails_one_command);
    tcase_add_test(tests, the_time_limit_ends_the_run_with_one_error);
    tcase_add_test(tests, the_time_limit_still_binds_after_a_proof_that_it_cut_short);
    tcase_add_test(tests, cancelling_ends_the_run);
    tcase_add_test(tests, a_released_script_leaves_nothing_behind);
    tcase_add_test(tests, each_allocation_may_fail);
    return suite;
}
