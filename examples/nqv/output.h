/* The files that options ask for. */
#ifndef NQV_COMMAND_OUTPUT_H
#define NQV_COMMAND_OUTPUT_H

#include "session.h"

/* NULL contents stand for a call that has failed, and that failure is reported. */
void output_write(session *run, const char *path, const char *contents);

/* Writes STEM.nqvc in the folder of --save. */
void output_certificate(session *run, const char *stem, const char *contents);

/* The name of a file without its folder and its ending. The caller frees it. */
char *output_stem(const char *path);

/* Refuses the command if the path of an output, which may be NULL, is "-" or that input. */
void output_spare(const session *run, const char *path, const char *input);

/* The name, with a number after it if the run has saved under it before. The caller frees it. */
char *output_unused_name(session *run, const char *name);

#endif
