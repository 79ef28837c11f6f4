/* nqv_run: `nqv verify`, under the name that it had in release 1.0. */
#include "nqv/command.h"

int main(int argc, char **argv)
{
    return (int)command_run(&verify_command, "nqv_run", argc, argv);
}
