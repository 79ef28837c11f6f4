#include "command.h"

#include "address_space.h"

exit_status command_run(const subcommand *command, const char *name, int argc, char **argv)
{
    /* Static, so that what it holds is still in reach when a wrong option ends the program. */
    static session run;
    run = session_new(name, command->own_options_size);
    int first = options_read(&run, command, argc, argv);
    address_space_require(run.ctx, name);
    return command->run(&run, argv + first, (size_t)(argc - first));
}
