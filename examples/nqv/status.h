/* What the command exits with. */
#ifndef NQV_COMMAND_STATUS_H
#define NQV_COMMAND_STATUS_H

typedef enum exit_status {
    STATUS_HOLDS = 0,
    STATUS_REFUTED = 1,
    STATUS_UNKNOWN = 2,
    STATUS_ERROR = 3
} exit_status;

#endif
