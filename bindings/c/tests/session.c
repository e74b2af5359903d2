/* Sessions. scripts/test-c also compares their replies with the command's. */

#include "check.h"

static void expect(argand_session *session, const char *program, const char *part) {
    char *reply = argand_session_run(session, program);
    CHECK(reply);
    if (!strstr(reply, part)) fprintf(stderr, "%s gave %s", program, reply), abort();
    argand_reply_free(reply);
}

void sessions(void) {
    set_range(2, 3);
    mpfr_flags_restore(MPFR_FLAGS_DIVBY0, MPFR_FLAGS_ALL);
    argand_session *first = argand_session_new(), *second = argand_session_new();
    expect(first, "y := 1", "\"kind\":\"nothing\"");
    expect(first, "atan2(y, -y)", "\"text\":\"3*pi/4\"");
    expect(second, "N(y)", "\"error\":\"invalid\"");
    expect(first, "N(atan2(y, 2^2000), 6)", "\"text\":\"8.70981e-603\"");
    expect(first, "1 + \xff", "\"error\":\"syntax\"");
    expect(first, "1 + \xff", "\"span\":[4,7]");
    CHECK(mpfr_get_emin() == 2 && mpfr_get_emax() == 3 && mpfr_flags_save() == MPFR_FLAGS_DIVBY0);
    set_default_range();

    char *nothing = argand_session_run(first, " # a comment\n");
    CHECK(!argand_session_run(NULL, "1") && !argand_session_run(first, NULL));
    argand_session_free(first);
    argand_session_free(second);
    argand_session_free(NULL);
    CHECK(nothing && !*nothing);
    argand_reply_free(nothing);
    argand_reply_free(NULL);
}

/* The library under test has the feature `panic-on-request`. */
void panics(void) {
    argand_session *session = argand_session_new();
    expect(session, "a := 3", "nothing");
    CHECK(!argand_session_run(session, "panic!"));
    expect(session, "a + 1", "\"text\":\"4\"");
    argand_session_free(session);
}
