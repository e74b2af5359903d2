/* cc angle.c $(pkg-config --cflags --libs argand) */

#include <stdio.h>

#include <argand.h>

int main(void) {
    mpfr_t angle, y, x;
    mpfr_inits2(200, angle, y, x, (mpfr_ptr)0);
    mpfr_set_si(y, 1, MPFR_RNDN);
    mpfr_set_si(x, 2, MPFR_RNDN);
    argand_atan2(angle, y, x, MPFR_RNDN);
    mpfr_printf("%.50Rf\n", angle);
    mpfr_clears(angle, y, x, (mpfr_ptr)0);

    double ys[] = {1, -0.0}, xs[] = {-2, -1}, angles[2];
    if (argand_atan2_f64_slice(angles, ys, xs, 2, MPFR_RNDU) != ARGAND_OK) return 1;
    printf("%a %a\n", angles[0], angles[1]);

    argand_session *session = argand_session_new();
    char *reply = argand_session_run(session, "atan2(1, -1)");
    if (!reply) return 1;
    fputs(reply, stdout);
    argand_reply_free(reply);
    argand_session_free(session);
    return 0;
}
