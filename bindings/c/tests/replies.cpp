// Prints the replies to its argument. It is C++ so that the header is tried in that too.

#include <cstdio>

#include <argand.h>

int main(int count, char **arguments) {
    argand_session *session = argand_session_new();
    char *replies = argand_session_run(session, arguments[count - 1]);
    return !replies || std::fputs(replies, stdout) < 0;
}
