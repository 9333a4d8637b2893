#include "host/plan/no_board.h"

const struct board no_board = {.name = "none"};

int solve_with_no_board(struct job *job, struct error *err)
{
    if (solve_exact_strobes(job, err) < 0)
        return -1;
    return job->profile->bus == BUS_RGB ? solve_video(job, err) : 0;
}
