/* --check and --save. */
#ifndef NQV_COMMAND_EVIDENCE_H
#define NQV_COMMAND_EVIDENCE_H

#include "verdict.h"

/* Each does nothing unless its option was given. */
void evidence_check(session *run, claim decided);
void evidence_save(session *run, claim decided);

#endif
